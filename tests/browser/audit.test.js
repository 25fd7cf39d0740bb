// The page of an audit, the ways to it, and what previews and the graph of uses say of trust.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { compile, generate, open, PHONE, scratch } from "./site.js";

const AUDIT = "audit-Lib.Sums.odd_squares.html";

test("a result's preview leads to its audit, whose names lead to their definitions there", async (t) => {
  const page = await open(t, "Lib.Sums.html");
  await page.locator("#odd_squares").click();
  await page.locator("#ui-preview").getByText("What to read to trust it").click();
  await page.waitForURL(/audit-/);
  await page.locator(".passage").first().getByText("double").click();
  assert.match(await page.locator(".passage:target").innerText(), /Fixpoint double/);
});

test("an audit fits a phone, with scripts off", async (t) => {
  const page = await open(t, AUDIT, { ...PHONE, javaScriptEnabled: false });
  assert.ok(await page.getByText("Fixpoint double").isVisible());
  assert.ok((await page.locator("main").boundingBox()).width <= PHONE.viewport.width);
});

test("a preview names what a result rests on", async (t) => {
  const page = await open(t, "Lib.Collatz.html");
  await page.locator("#collatz").click();
  assert.equal(await page.locator("#ui-preview .rests-on").innerText(), "Rests on collatz (admitted).");
});

test("the graph of uses can keep to statements", async (t) => {
  const source = `Definition stated := 0. Lemma helper : stated = 0. Proof. reflexivity. Qed.
    Lemma main : stated = 0. Proof. exact helper. Qed.`;
  writeFileSync(join(scratch, "A.v"), source);
  compile(scratch, "A.v");
  generate("uses", scratch, "-Q", ".", "T", "A.v");
  const page = await open(t, "T.A.html", { site: "uses" });
  await page.locator("#main").click();
  await page.locator("#ui-preview").getByText("Graph of uses").click();
  const link = (name) => page.locator("#ui-uses").getByRole("link", { name });
  await link("helper").waitFor();
  await page.locator("#ui-uses").getByRole("button", { name: "Statements only" }).click();
  await link("helper").waitFor({ state: "detached" });
  assert.ok(await link("stated").isVisible());
});
