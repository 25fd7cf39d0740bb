// Changes and deprecations, in the search and in previews.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { generate, open, PHONE, scratch } from "./site.js";

const site = "changed";
writeFileSync(
  join(scratch, "A.v"),
  "Lemma first_name : 1 = 1. Admitted. Lemma dropped : 2 = 2. Admitted. Definition bound := 3.",
);
generate("before", scratch, "A.v", "--json", "old.json");
writeFileSync(
  join(scratch, "A.v"),
  `Lemma second_name : 1 = 1. Admitted. Definition bound := 4. Definition newcomer := 5.
   #[deprecated(since="2.0", note="use newcomer")] Notation stale := newcomer.`,
);
generate(site, scratch, "A.v", "--since", "old.json");

const firstResult = async (t, query) =>
  (await open(t, `index.html?q=${query}`, { site })).locator("#ui-results a").first();

test("a search for an old name finds its heir, or says that it was removed", async (t) => {
  const renamed = await firstResult(t, "first_name");
  assert.equal(await renamed.getAttribute("href"), "A.html#second_name");
  assert.match(await renamed.innerText(), /Renamed to second_name/);
  const removed = await firstResult(t, "dropped");
  assert.match(await removed.innerText(), /Removed/);
  await removed.click();
  assert.match(await removed.page().locator("li:target").innerText(), /Lemma dropped : 2 = 2/);
});

test("a deprecated name is struck through in a result and in its preview", async (t) => {
  const result = await firstResult(t, "stale");
  assert.equal(await result.locator("s").innerText(), "stale");
  assert.match(await result.innerText(), /since 2\.0: use newcomer/);
  const page = await open(t, "A.html", { site });
  await page.locator("#stale").click();
  assert.equal(await page.locator("#ui-preview s").innerText(), "stale");
  assert.equal(await page.locator("#ui-preview .deprecation a").getAttribute("href"), "A.html#newcomer");
  assert.doesNotMatch(await page.locator("#ui-preview .statement").first().innerText(), /deprecated/);
});

test("a preview says what is new and what has changed", async (t) => {
  for (const [name, mark] of [
    ["newcomer", /^New/],
    ["bound", /^Changed.*body/],
  ]) {
    const page = await open(t, "A.html", { site });
    await page.locator(`#${name}`).click();
    assert.match(await page.locator("#ui-preview .note").innerText(), mark);
  }
});

test("the page marks the difference, and fits a phone", async (t) => {
  const page = await open(t, "site-changes.html", { site, ...PHONE });
  assert.deepEqual(await page.locator("del, ins").allInnerTexts(), ["3", "4"]);
  assert.equal(await page.locator("html").evaluate((root) => root.scrollWidth - root.clientWidth), 0);
});
