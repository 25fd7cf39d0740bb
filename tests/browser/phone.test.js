// What a reader needs in the middle of a long page, on a phone and with the keys.

import assert from "node:assert/strict";
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { compile, generate, open, PHONE, scratch, styleOf } from "./site.js";

const folder = join(scratch, "mill-source");
mkdirSync(folder);
const lemma = (_, at) => `Lemma turn${at} : wind = wind.\nProof.\n  reflexivity.\nQed.`;
writeFileSync(
  join(folder, "Mill.v"),
  `(**md****************************************)
(* # The mill                               *)
(*                                          *)
(* ## Glossary of sacks                     *)
(********************************************)
(**md Its yield is $${"a_1 + ".repeat(30)}b$. *)
Definition Q := nat.
Definition grinds (a b : Q) := a = b.
Infix "-->" := grinds (at level 55).
Lemma by_sign a : a --> a. Proof. reflexivity. Qed.
Lemma by_name a : grinds a a. Proof. reflexivity. Qed.
Lemma on_sacks (a : Q) : True. Proof. exact I. Qed.
Lemma on_a_variable (Q : Prop) : Q -> Q. Proof. auto. Qed.
Module OutermostOfThemAll. Module SomewhereInTheMiddle. Module AlmostAtTheCentre.
Section InnermostSection.
Variable wind : nat.
${Array.from({ length: 80 }, lemma).join("\n")}
Definition far := grinds.
${Array.from({ length: 40 }, (_, at) => lemma(_, at + 80)).join("\n")}
End InnermostSection. End AlmostAtTheCentre. End SomewhereInTheMiddle. End OutermostOfThemAll.
`,
);
writeFileSync(join(folder, "Baker.v"), "Require Import T.Mill.\nDefinition bread := grinds.\n");
compile(folder, "Mill.v", "Baker.v");
generate("mill", folder, "-Q", ".", "T", ".");

const INNER = "OutermostOfThemAll.SomewhereInTheMiddle.AlmostAtTheCentre";
const SMALL = { ...PHONE, viewport: { width: 375, height: 700 } };
const inMiddle = (t, options) => open(t, `T.Mill.html#${INNER}.turn60`, { site: "mill", ...options });
const topOf = async (page, name) => (await page.locator(`[id="${INNER}.${name}"]`).boundingBox()).y;

test("a phone shows the innermost place whole, and no formula widens the page", async (t) => {
  const page = await inMiddle(t, SMALL);
  const innermost = page.locator(".trail a", { hasText: "InnermostSection" });
  assert.ok(await innermost.evaluate((own) => own.scrollWidth <= own.clientWidth && own.offsetLeft >= 0));
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
});

test("a subtitle of the header is not above the code", async (t) => {
  const page = await inMiddle(t);
  await page.locator(".trail", { hasText: "InnermostSection" }).waitFor();
  assert.match(await page.locator(".trail").textContent(), /^The millOutermost/);
});

test("a tap beside the open menu only closes it", async (t) => {
  const page = await open(t, "T.Baker.html", { site: "mill", ...SMALL });
  await page.locator(".page-turn a").evaluate((link) => {
    link.style.cssText = "position: fixed; inset: 300px 0 0 340px";
  });
  await page.tap("#ui-menu");
  await page.touchscreen.tap(360, 400);
  await page.locator("#ui-menu[aria-expanded=false]").waitFor();
  await page.waitForTimeout(200);
  assert.match(page.url(), /Baker/);
});

test("the page's tools can be reached from its middle, and the reader stays there", async (t) => {
  const page = await inMiddle(t, SMALL);
  await page.locator(".trail a").last().waitFor();
  const before = await topOf(page, "turn60");
  await page.tap("#ui-tools-open");
  await page.locator(".floating #ui-expand").tap();
  await page.locator("#ui-tools-open[aria-expanded=false]").waitFor();
  assert.equal(await page.locator(".proof:not([open])").count(), 0);
  assert.ok(Math.abs((await topOf(page, "turn60")) - before) < 200);
});

test("the context has a key, and yields to Escape and to a jump", async (t) => {
  const page = await inMiddle(t);
  await page.locator("#ui-whereabouts summary").waitFor();
  const givens = page.locator("#ui-givens");
  for (const leave of [
    () => page.mouse.click(1100, 600).then(() => page.keyboard.press("Escape")),
    () => page.evaluate((name) => location.assign(`#${name}.turn61`), INNER),
  ]) {
    await page.keyboard.press("c");
    await givens.waitFor();
    await leave();
    await givens.waitFor({ state: "hidden" });
  }
});

test("Back gives the focus to the link that was followed", async (t) => {
  for (const [name, anchor] of [
    ["T.Baker.html", "bread"],
    ["T.Mill.html", `${INNER}.far`],
  ]) {
    const page = await open(t, name, { site: "mill" });
    await page.locator(`[id="${anchor}"] + a`).focus();
    await page.keyboard.press("Enter");
    await page.waitForURL(/Mill\.html#grinds$/);
    await page.goBack();
    await page.locator(`[id="${anchor}"] + a:focus`).waitFor();
  }
});

test("a name and its notations are one subject", async (t) => {
  for (const [anchor, expected] of [
    ["#grinds", ["by_name", "by_sign"]],
    ["a.def.notation", ["by_name", "by_sign"]],
    ["#Q", ["on_sacks"]],
  ]) {
    const page = await open(t, "T.Mill.html", { site: "mill" });
    await page.locator(anchor).click();
    assert.doesNotMatch(await page.locator("#ui-preview .entry-name").first().textContent(), /::/);
    await page.getByText("Lemmas about this").click();
    const lemmas = page.locator("#ui-results > a", {
      has: page.locator(".entry-kind", { hasText: "lemma" }),
    });
    await lemmas.first().waitFor();
    assert.deepEqual((await lemmas.locator(".entry-name").allTextContents()).sort(), expected);
  }
});

async function openGraph(page) {
  await page.locator("#bread").click();
  await page.getByRole("button", { name: "Graph of uses" }).click();
  await page.locator("#ui-uses", { hasText: "1 found" }).waitFor();
}

test("Back closes the graph of uses, and brings it back", async (t) => {
  const page = await open(t, "T.Baker.html", { site: "mill" });
  await openGraph(page);
  await page.goBack();
  await page.locator("#ui-uses").waitFor({ state: "hidden" });
  await page.goForward();
  await page.locator("#ui-uses a", { hasText: "grinds" }).click();
  await page.waitForURL(/Mill/);
  await page.goBack();
  await page.locator("#ui-uses", { hasText: "1 found" }).waitFor();
});

test("the graph of uses says when it lacks some data", async (t) => {
  generate("broken-mill", folder, "-Q", ".", "T", ".");
  renameSync(join(scratch, "broken-mill/data-T.Mill.js"), join(scratch, "broken-mill/gone.js"));
  const page = await open(t, "T.Baker.html", { site: "broken-mill" });
  page.removeAllListeners("console");
  await openGraph(page);
  await page.getByRole("button", { name: "Next level" }).click();
  await page.locator("#ui-uses [role=status]", { hasText: "incomplete: the data of T.Mill" }).waitFor();
});

test("our widgets keep their layout under another tool's style sheet", async (t) => {
  generate("bare-mill", folder, "-Q", ".", "T", ".", "-no-css");
  writeFileSync(join(scratch, "bare-mill/rocqfold.css"), "a { display: inline }");
  const page = await open(t, "index.html?q=turn1", { site: "bare-mill" });
  assert.equal(await styleOf(page.locator("#ui-results > a").first(), "display"), "block");
});
