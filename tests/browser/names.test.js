// Previews, the search and the outline, for the names that functors and Hierarchy Builder make.

import assert from "node:assert/strict";
import { resolve } from "node:path";
import { test } from "node:test";
import { generate, open, PHONE } from "./site.js";

generate("names", resolve(import.meta.dirname, "../fixtures/names"), "-Q", ".", "T", ".");
const site = "names";

async function previewOf(page, link) {
  await link.hover();
  await page.locator("#ui-preview .actions").waitFor();
  return page.locator("#ui-preview").innerText();
}
const use = (page, name) => page.locator(".code a:not([id])").getByText(name, { exact: true }).first();

test("a lent name is previewed and copied as it is written", async (t) => {
  const page = await open(t, "T.Borrowers.html", { site });
  await page.locator("#ui-expand").click();
  assert.match(
    await previewOf(page, use(page, "Mixed.again")),
    /^Mixed\.again\s+lemma\s+T\.Borrowers\s+Lemma again : 0 = 0\.\s+It comes from Theory\. In Theory, L := Wish, R := Sound\./,
  );
  assert.equal(await page.getByText("Copy the name").getAttribute("title"), "Mixed.again");
});

test("an address opens the fold of a lent name, which has its original's documentation", async (t) => {
  const page = await open(t, "T.Borrowers.html#Alias.zero", { site });
  const text = await previewOf(page, page.locator("[id='Alias.zero']"));
  assert.match(text, /^Alias\.zero.*from Base, by way of Ext\..*Where counting starts/s);
});

test("a short name previews its structure, and a type its structures", async (t) => {
  const page = await open(t, "T.Flags.html", { site });
  assert.match(
    await previewOf(page, use(page, "glueType")),
    /^glueType\s+structure Alg\.Glue.*Extended by\s+blankType.*Its own\s+glue\s+glueA.*copy_of given G : glueType/s,
  );
  await page.mouse.move(700, 5);
  await page.locator("#ui-preview").waitFor({ state: "hidden" });
  assert.match(await previewOf(page, use(page, "my_flag")), /Instances \(1\)\s+blankType\s+glueType/);
});

test("the search finds a structure by its short name first", async (t) => {
  const page = await open(t, "index.html?q=blankType", { site });
  const first = page.locator("#ui-result-0");
  await first.getByText("HB.structure").waitFor();
  assert.match(await first.getAttribute("href"), /#Alg\.Blank_Glue\.Exports\.blankType$/);
});

test("the outline has no machinery, and a builder's context ends with it", async (t) => {
  const page = await open(t, "T.Flags.html", { site });
  await page.locator("#ui-outline a").first().waitFor();
  const rows = await page.locator("#ui-outline a").allTextContents();
  assert.deepEqual(rows.slice(1, 4), ["first", "my_flag is a blankType", "copy_of"]);

  const low = await open(t, "T.Magmas.html#Alg.Builders_1.helper", {
    site,
    viewport: { width: 1280, height: 200 },
  });
  await low.getByText("Context (2)").waitFor();
  await low.locator("[id='magmaType']").evaluate((name) => {
    document.body.style.paddingBottom = "100vh";
    name.scrollIntoView();
  });
  await low.locator("#ui-whereabouts").waitFor({ state: "hidden" });
});

test("the page of structures fits a phone", async (t) => {
  const page = await open(t, "site-structures.html", { site, ...PHONE });
  await page.locator(".hierarchy-contents").getByText("blankType").click();
  assert.match(
    await page.locator("section:target").innerText(),
    /extends\s+glueType\s+blankType\s+extended by\s+flipType/,
  );
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
});
