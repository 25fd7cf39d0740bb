import assert from "node:assert/strict";
import { test } from "node:test";
import { open } from "./site.js";

/** A query, and the names that must come first, in order. */
const RANKING = [
  ["double", ["double", "double_plus", "double_zero", "double_comes_home", "half_double"]],
  ["Monoid", ["Monoid", "Lib.Monoid"]],
  ["over", ["overturn"]],
  ["assoc", ["mul_assoc", "onto_assoc"]],
  ["hieght", ["height"]],
  ["lifo", ["last_in_first_out"]],
  ["NatKey.before", ["NatKey.before"]],
  ["Key.t", ["Key.t"]],
  ["Stack.onto", ["onto"]],
  ["Data.Tree", ["Lib.Data.Tree"]],
  ["open question", ["An open question"]],
  ["+>", ["_ +> _", "onto_empty"]],
  ["_ ⋅ _", ["_ ⋅ _"]],
  ["σ₁", ["Σ₁₀₀"]],
  ["by_cases", ["by_cases"]],
  // By what the statement mentions: none of these names holds the words.
  ["height overturn", ["nothing_lost"]],
  ["overturn +>", ["last_in_first_out"]],
  ["height +> +", ["piles_add_up"]],
  ["triangle dou", ["gauss"]],
  ["doubleplus", ["double_plus"]],
  ["plus double", ["double_plus"]],
  // By shape, and by documentation: a comment, a line of a header.
  ["height (overturn _)", ["nothing_lost"]],
  ["?s +> Empty = ?s", ["onto_empty"]],
  ['_ +> _, "ass"', ["onto_assoc"]],
  ["_ \\cdot _", ["_ ⋅ _"]],
  ["schoolboy formula", ["gauss"]],
  ["number of items", ["height"]],
  ["no_such_thing", []],
];

async function search(t, name = "Lib.Basics.html") {
  const page = await open(t, name);
  await page.keyboard.press("/");
  await page.locator("#ui-query").waitFor();
  return page;
}

async function found(page, query) {
  await page.locator("#ui-search-status").evaluate((status) => status.replaceChildren());
  await page.locator("#ui-query").fill(query);
  await page.locator("#ui-search-status", { hasText: /results?($|\.| for)/ }).waitFor();
  return page.locator("#ui-results .entry-name").allTextContents();
}

test("the ranking", async (t) => {
  const page = await search(t);
  for (const [query, first] of RANKING) {
    assert.deepEqual((await found(page, query)).slice(0, first.length || 1), first, query);
  }
});

test("a result shows its kind, module and statement", async (t) => {
  const page = await search(t);
  await found(page, "gauss");
  const result = page.getByRole("option", { selected: true, name: /gauss/ });
  await result.getByText("Theorem").waitFor();
  assert.match(
    await result.innerText(),
    /gauss\s+lemma\s+Lib\.Sums\s+Theorem gauss n : double \(triangle n\) = n \* \(n \+ 1\)\./,
  );
});

test("the match is marked, in a statement and in a passage", async (t) => {
  const page = await search(t);
  await found(page, "overturn (_ +> _)");
  await page.locator("#ui-results .statement b").first().waitFor();
  assert.deepEqual(await page.locator("#ui-results mark").allTextContents(), ["overturn (s +> t)"]);
  await found(page, "oldest on top");
  assert.deepEqual(await page.locator("#ui-result-0 .passage mark").allTextContents(), ["oldest", "top"]);
});

test("each example of the empty field finds something, and a miss says what matched nothing", async (t) => {
  const page = await search(t);
  await page.locator("#ui-search-help button").first().waitFor();
  const examples = await page.locator("#ui-search-help button").allTextContents();
  assert.ok(examples.length >= 6, examples.join("; "));
  for (const example of examples) assert.notDeepEqual(await found(page, example), [], example);
  for (const [query, says] of [
    ["height (unheard _)", "Nothing matches “unheard”"],
    ["height _, half (half _)", "Nothing matches “half (half _)”"],
    ["overturn _, half _", "No declaration has all of it"],
  ]) {
    await found(page, query);
    await page.locator("#ui-search-status", { hasText: says }).waitFor();
  }
});

test("an exact name loads only the names; a preview leads on to the lemmas about it", async (t) => {
  const page = await open(t, "Lib.Data.Stack.html?q=height");
  await page.keyboard.press("Shift");
  await page.locator("#ui-results .statement b").first().waitFor();
  assert.ok(!page.requested.some((url) => /statements|prose/.test(url)));
  await page.keyboard.press("Escape");
  await page.locator("#height").click();
  await page.getByRole("link", { name: "Lemmas about this" }).click();
  await page.locator("#ui-results .entry-name").getByText("piles_add_up").waitFor();
  await page.getByRole("button", { name: "Full page" }).click();
  await page.waitForURL(/view=page/);
  await page.reload();
  assert.equal((await page.locator("#ui-search[open]").boundingBox()).width, 1280);
});

test("narrowing by kind and by module", async (t) => {
  const page = await search(t);
  await page.getByLabel("Kind").selectOption("lemma");
  await page.getByLabel("In module").fill("monoid");
  assert.deepEqual(await found(page, "double"), ["power_double"]);
});

test("keys open it, move and follow; nothing typed meanwhile is lost", async (t) => {
  const page = await open(t, "Lib.Sums.html");
  await page.keyboard.press("Control+k");
  await page.keyboard.type("flip");
  await page.locator("#ui-results .entry-name").getByText("flip_flip").waitFor();
  assert.equal(await page.locator("#ui-query").inputValue(), "flip");
  for (const key of ["ArrowDown", "ArrowUp", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await page.waitForURL(/Lib\.Basics\.html#flip_flip$/);
});

test("a result on this page closes the search", async (t) => {
  const page = await search(t);
  await found(page, "half");
  await page.keyboard.press("Enter");
  await page.waitForURL(/Lib\.Basics\.html#half$/);
  assert.equal(await page.locator("#ui-search").isVisible(), false);
});

test("the query is in the URL, to be shared", async (t) => {
  const page = await search(t);
  await found(page, "overturn +>");
  await page.waitForURL((url) => url.searchParams.get("q") === "overturn +>");
  await page.reload();
  await page.locator("#ui-results .entry-name").getByText("last_in_first_out").waitFor();
  await page.keyboard.press("Escape");
  await page.waitForURL(/Basics\.html$/);
});

test("a shape is found when the names are the last to load", async (t) => {
  const before = () => {
    const { append } = Element.prototype;
    Element.prototype.append = function (...nodes) {
      if (nodes[0]?.src?.endsWith("rocqfold-names.js")) setTimeout(() => append.apply(this, nodes), 500);
      else append.apply(this, nodes);
    };
  };
  const page = await open(t, "Lib.Basics.html?q=height (overturn _)", { before });
  await page.locator("#ui-search-status", { hasText: /results?($|\.| for)/ }).waitFor();
  assert.deepEqual(await page.locator("#ui-results .entry-name").allTextContents(), ["nothing_lost"]);
});
