// What helps a reader through a long module. These run in Firefox too.

import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { violations } from "./axe.js";
import { compile, generate, onceStored, open, scratch } from "./site.js";

const folder = join(scratch, "long-source");
mkdirSync(folder);
const lemmas = (prefix, count) =>
  Array.from(
    { length: count },
    (_, n) => `Lemma ${prefix}${n} : base = base.\nProof. exact (refl base). Qed.\n`,
  ).join("");
writeFileSync(
  join(folder, "Base.v"),
  `Definition base := 0. (**r ${"a remark that is longer than a line, ".repeat(3)}*)\nLemma refl (n : nat) : n = n. Admitted.\n${lemmas("early", 20)}`,
);
writeFileSync(
  join(folder, "Long.v"),
  `(******************************************************************************)
(*   flock n == a flock of n sheep, each of which has been counted by hand    *)
(*              exactly once                                                  *)
(******************************************************************************)
Require Import T.Base.
Definition flock (n : nat) := n + n.
Arguments flock n /.
Class Tame (n : nat) := {}.
#[export] Instance : Tame (flock 1) := {}.
(** * Sheep *)
Module Farm. Section Pen.
Variable size : nat.
${lemmas("first", 30)}Hypothesis roomy : size > 0.
${lemmas("second", 30)}End Pen.
${lemmas("third", 30)}End Farm.
Lemma a_long_statement (first_number second_number : nat) : flock first_number + second_number = flock first_number + second_number.
Proof. pose proof Farm.third0. pose proof (Nat.add base). reflexivity. Qed.
`,
);
compile(folder, "Base.v", "Long.v");
generate("long", folder, "-Q", ".", "T", "--deps", "preview", ".");
const long = (t, place = "", options = {}) => open(t, `T.Long.html${place}`, { site: "long", ...options });

test("the line of sections follows the reader, and opens to what is in force there", async (t) => {
  const page = await long(t, "#Farm.first5");
  await page.getByText("Context (1)").click();
  assert.deepEqual(await page.locator(".trail a").allTextContents(), ["Sheep", "Farm", "Pen"]);
  await page.locator("#ui-givens", { hasText: "Variable size : nat." }).waitFor();
  const goTo = (id) => page.evaluate((id) => document.getElementById(id).scrollIntoView(), id);
  await goTo("Farm.second5");
  await page.locator("#ui-givens", { hasText: "roomy : size > 0" }).waitFor();
  assert.deepEqual(await violations(page), []);
  await goTo("Farm.third5");
  await page.locator("#ui-givens").waitFor({ state: "hidden" });
  assert.deepEqual(await page.locator(".trail a").allTextContents(), ["Sheep", "Farm"]);
});

test("a header's entry is its name's documentation; an instance without a name is listed by its class", async (t) => {
  const page = await long(t);
  assert.equal(await page.locator(".glossary dt a").getAttribute("href"), "#flock");
  await page.locator("#ui-outline a", { hasText: "Tame (flock 1)" }).waitFor();
  await page.locator("#flock").click();
  await page.locator("#ui-preview .doc", { hasText: "counted by hand exactly once" }).waitFor();
});

test("the graph of uses grows a level at a time, and marks what is admitted", async (t) => {
  const page = await long(t, "#a_long_statement");
  await page.locator("#a_long_statement").click();
  await page.getByRole("button", { name: "Graph of uses" }).click();
  await page.getByLabel("One level further from Farm.third0").click();
  await page.locator(".node.admitted", { hasText: "refl" }).waitFor();
  assert.match(await page.locator(".levels .plain").getAttribute("d"), /^(M[^M]+){4,}$/);
  assert.deepEqual(await violations(page), []);
  await page.locator(".node.admitted a").hover();
  await page.locator("#ui-preview").getByRole("button", { name: "Graph of uses" }).click();
  await page.getByRole("button", { name: "What uses it" }).click();
  await page.getByText("T.Long (90)").waitFor();
  assert.equal(await page.locator(".node:visible").count(), 1);
  await page.getByText("T.Base (20)").click();
  await page.getByRole("button", { name: "Plain list" }).click();
  assert.match(await page.locator(".node", { hasText: "early19" }).innerText(), /uses refl/);
  await page.keyboard.press("Escape");
  await page.locator("#ui-uses").waitFor({ state: "hidden" });
});

test("statements only, which is remembered", async (t) => {
  const page = await long(t);
  await page.keyboard.press("s");
  await page.locator(".statements-only").waitFor();
  await onceStored(async () => {
    await page.reload();
    await page.locator(".statements-only").waitFor();
  });
  const text = await page.locator("main").innerText();
  assert.doesNotMatch(text, /Require|Arguments|Proof/);
  assert.match(text, /Variable size : nat\.\nLemma\s+first0 : base = base\.\nLemma\s+first1/);
});

test("on a phone a long remark beside code fits under it", async (t) => {
  const page = await open(t, "T.Base.html", { site: "long", viewport: { width: 390, height: 800 } });
  const block = page.locator(".code", { has: page.locator(".docright") });
  assert.ok(await block.evaluate((own) => own.scrollWidth <= own.clientWidth));
});

test("on a phone a long statement wraps under itself, and its text is the source's", async (t) => {
  const page = await long(t, "#a_long_statement", { viewport: { width: 390, height: 800 } });
  const block = page.locator(".code", { has: page.locator("#a_long_statement") });
  assert.ok(await block.evaluate((own) => own.scrollWidth <= own.clientWidth));
  assert.match(
    await block.textContent(),
    /second_number : nat\) : flock first_number \+ second_number = flock/,
  );
  const lefts = await block.evaluate((own) => {
    const line = new Range();
    line.setStartAfter(own.querySelector("#a_long_statement"));
    line.setEndBefore(own.lastElementChild);
    return [own.lastElementChild, ...line.getClientRects()].map(
      (part) => part.left ?? part.getBoundingClientRect().left,
    );
  });
  assert.ok(
    lefts.slice(1, -1).every((left) => left > lefts[0] + 20),
    lefts.join(),
  );
});

test("Back restores the open proof and the place", async (t) => {
  const page = await long(t);
  await page.locator("[id='Farm.second20'] ~ .proof > summary").first().click();
  const link = page.locator(".proof[open] a", { hasText: "refl" });
  const { y } = await link.boundingBox();
  await link.click();
  await page.waitForURL(/Base/);
  await page.evaluate(() => history.back());
  await page.waitForFunction(
    (y) => Math.abs(document.querySelector(".proof[open] a")?.getBoundingClientRect().y - y) < 3,
    y,
  );
});

test("names have a cue, a variable's uses are marked, and a name can be selected and copied", async (t) => {
  const before = () =>
    Object.defineProperty(navigator, "clipboard", {
      value: { writeText: async (text) => Object.assign(window, { copied: text }) },
    });
  const page = await long(t, "", { before });
  const decoration = (link) => link.first().evaluate((own) => getComputedStyle(own).textDecorationLine);
  assert.equal(await decoration(page.locator(".code a[href='#flock']:not(.def)")), "underline");
  await page.locator(".code a[href='#n:1']").first().hover();
  assert.deepEqual(await page.locator(".same").allTextContents(), ["n", "n", "n"]);

  const { x, y, width } = await page.locator("#flock").boundingBox();
  await page.mouse.move(x + 1, y + 8);
  await page.mouse.down();
  await page.mouse.move(x + width - 1, y + 8, { steps: 4 });
  await page.mouse.up();
  assert.equal(await page.evaluate(() => String(getSelection())), "flock");

  await page.mouse.move(0, 0);
  await page.locator("#Tame").click();
  // The page has scrolled another name under the pointer, whose preview would have come by now.
  await page.waitForTimeout(800);
  for (const [what, text] of Object.entries({
    name: /^Tame$/,
    "Require line": /^From T Require Import Long\.$/,
    link: /^file:.*T\.Long\.html#Tame$/,
  })) {
    await page.getByRole("button", { name: `Copy the ${what}` }).click();
    assert.match(await page.evaluate(() => window.copied), text);
  }
});

test("keys lead to the sidebar and to their own list", async (t) => {
  const page = await long(t);
  await page.locator("#ui-tree [aria-current]").waitFor();
  await page.keyboard.press("m");
  assert.equal(await page.evaluate(() => document.activeElement.title), "T.Long");
  await page.keyboard.press("?");
  await page.locator("#ui-keys", { hasText: "Show statements only" }).waitFor();
  assert.deepEqual(await violations(page), []);
});

test("a name of an installed library has its preview, and comes last in the search", async (t) => {
  const page = await long(t);
  await page.locator(".code a", { hasText: /^nat$/ }).first().hover();
  await page.locator("#ui-preview", { hasText: "Inductive nat" }).waitFor();
  await page.keyboard.press("/");
  await page.locator("#ui-query").fill("refl");
  await page.locator("#ui-results .entry-name").getByText("eq_refl", { exact: true }).waitFor();
  assert.equal(await page.locator("#ui-result-0 .entry-module").textContent(), "T.Base");
});
