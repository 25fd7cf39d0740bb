// A guide in the sidebar, in the search and on a phone, and the way back to it from a declaration.

import assert from "node:assert/strict";
import { test } from "node:test";
import { open, PHONE } from "./site.js";

test("a guide comes first in the sidebar, and has an outline", async (t) => {
  const page = await open(t, "guide-tour.html");
  assert.equal(await page.locator("#ui-tree a").first().getAttribute("aria-current"), "page");
  await page.locator("#ui-outline").getByText("From a paper to the code").click();
  assert.match(page.url(), /#sec-from-a-paper-to-the-code$/);
});

test("a name in a guide has a preview, which leads back to the row that cites it", async (t) => {
  const page = await open(t, "guide-tour.html");
  await page.locator("td").getByText("odd_squares").hover();
  await page.locator("#ui-preview").getByText("Theorem 3 · Odd numbers").waitFor();
  await page.goto(page.url().replace("guide-tour", "Lib.Sums"));
  await page.locator(".cited[title*='Theorem 3']").click();
  await page.waitForURL(/guide-tour/);
  assert.match(await page.locator("tr:has(:target)").innerText(), /^Theorem 3/);
});

test("a guide's text is searched", async (t) => {
  const page = await open(t, "index.html?q=committee asks");
  const first = page.locator("#ui-results a").first();
  assert.match(await first.innerText(), /From a paper to the code.*A tour of the library.*committee/s);
  assert.equal(await first.getAttribute("href"), "guide-tour.html#sec-from-a-paper-to-the-code");
});

test("on a phone a wide table scrolls, and the page does not", async (t) => {
  const page = await open(t, "guide-tour.html", PHONE);
  const overflow = (element) => element.scrollWidth - element.clientWidth;
  assert.equal(await page.locator("html").evaluate(overflow), 0);
  assert.ok((await page.locator("table").evaluate(overflow)) > 0);
});
