// Previews, with their users and inferred types, and the marks of assumptions.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { compile, example, generate, open, PHONE, scratch } from "./site.js";

const use = (page, name) => page.locator(".code a:not(.def)").getByText(name, { exact: true }).first();
const preview = (page) => page.locator("#ui-preview");

test("pointing shows the statement, its documentation and its module", async (t) => {
  const page = await open(t, "Lib.Sums.html");
  await use(page, "double").hover();
  await preview(page).locator(".statement em").first().waitFor();
  assert.match(
    await preview(page).innerText(),
    /double\s+definition\s+Lib\.Basics\s+Fixpoint double.*two steps at a time/s,
  );
  assert.equal(await preview(page).locator(".doc a").getAttribute("href"), "Lib.Basics.html#double");
  await page.mouse.move(700, 5);
  await preview(page).waitFor({ state: "hidden" });
});

test("a notation shows its declaration, and a module its summary", async (t) => {
  const page = await open(t, "Lib.Data.Tree.html");
  await use(page, "+>").hover();
  await preview(page).getByText('Infix "+>" := onto').waitFor();
  await use(page, "Data.Stack").hover();
  await preview(page).getByText("Stacks of things").waitFor();
});

test("the keyboard opens, enters and closes a preview", async (t) => {
  const page = await open(t, "Lib.Sums.html");
  await page.keyboard.press("Tab");
  await use(page, "double").focus();
  await preview(page).waitFor();
  await page.keyboard.press("ArrowDown");
  assert.equal(await preview(page).locator(":focus").textContent(), "double");
  await page.keyboard.press("Escape");
  await preview(page).waitFor({ state: "hidden" });
  assert.equal(await page.locator(".code :focus").textContent(), "double");
});

test("a first tap previews within the screen, and a second follows", async (t) => {
  const page = await open(t, "Lib.Sums.html", PHONE);
  await use(page, "double").tap();
  await preview(page).waitFor();
  const { x, width } = await preview(page).boundingBox();
  assert.ok(x >= 0 && x + width <= 390);
  await use(page, "double").tap();
  await page.waitForURL(/Lib\.Basics\.html#double$/);
});

test("a declaration lists its users by module, in statements and in proofs", async (t) => {
  const page = await open(t, "Lib.Data.Stack.html");
  await page.locator("#piles_add_up").click();
  await preview(page).getByText("Trees.insert_adds_one").waitFor();
  assert.match(
    await preview(page).innerText(),
    /Used in proofs \(2\)\s+Lib\.Data\.Stack\s+nothing_lost\s+Lib\.Data\.Tree/,
  );
  await page.locator("#height").click();
  await preview(page).getByText("Used in statements (3)").waitFor();
  await preview(page).getByRole("link", { name: "Trees.insert_adds_one" }).click();
  await page.waitForURL(/Tree\.html#Trees\.insert_adds_one$/);
});

test("users that lie hundreds of names apart are found", async (t) => {
  // Each other name has a user, so that the steps between those of `rare` need up to three digits.
  const body = (n) => ([1, 12, 290].includes(n) ? `rare + d${n - 1}` : `d${n - 1}`);
  const chain = Array.from({ length: 290 }, (_, at) => `Definition d${at + 1} := ${body(at + 1)}.`);
  writeFileSync(join(scratch, "Far.v"), ["Definition rare := 0. Definition d0 := 0.", ...chain].join("\n"));
  compile(scratch, "Far.v");
  generate("far", scratch, "-Q", ".", "T", "Far.v");
  const page = await open(t, "T.Far.html", { site: "far" });
  await page.locator("#rare").click();
  await preview(page).getByText("d290").waitFor();
  const users = await preview(page).locator(".users a[href*='#']").allTextContents();
  assert.deepEqual(users, ["d1", "d12", "d290"]);
});

test("a class lists its instances", async (t) => {
  const page = await open(t, "Lib.Monoid.html");
  await page.locator("#Monoid").click();
  const instances = preview(page)
    .locator(".facts", { hasText: "Instances (3)" })
    .locator("li > a:first-child");
  await instances.first().waitFor();
  assert.deepEqual((await instances.evaluateAll((all) => all.map((link) => link.hash))).sort(), [
    "#parity_monoid",
    "#stack_monoid",
    "#sum_monoid",
  ]);
});

test("the toplevel's type shows what the section adds", async (t) => {
  const compiled = join(scratch, "compiled");
  cpSync(example, compiled, { recursive: true });
  execSync("coqc -Q . Lib Basics.v && coqc -Q . Lib Monoid.v", { cwd: compiled });
  generate("typed", compiled, "Basics.v", "Monoid.v", "-show-type-information-using-coqtop-process");
  const page = await open(t, "Lib.Monoid.html", { site: "typed" });
  await page.locator("#power").hover();
  assert.equal(
    await preview(page).locator(".inferred").textContent(),
    "forall M : Type, Monoid M -> M -> nat -> M",
  );
});

test("a result that rests on an assumption has a mark that leads to it", async (t) => {
  const page = await open(t, "Lib.Collatz.html");
  const mark = page.getByRole("link", { name: "Rests on an admitted proof" });
  assert.ok(
    Math.abs((await mark.boundingBox()).y - (await page.locator("#twenty_seven").boundingBox()).y) < 6,
  );
  await mark.click();
  await page.locator(":target summary").click();
  assert.match(await page.locator(":target").innerText(), /collatz.*twenty_seven/s);
});

test("a preview has the section's context, what an alias stands for, and why a name is no link", async (t) => {
  const source = `Section S. Variables (T U : Type) (x : T). Hypothesis spare : x = x.
Lemma same : x = x. Proof. reflexivity. Qed. End S.
Definition alias := @same.
(* begin hide *) Definition secret := 0. (* end hide *)
Definition open := secret.`;
  writeFileSync(join(scratch, "A.v"), source);
  execSync("coqc -Q . T A.v", { cwd: scratch });
  generate("whole", scratch, "A.v");
  const page = await open(t, "T.A.html", { site: "whole" });
  await page.locator("#alias").click();
  await preview(page).locator(".meaning").waitFor();
  const text = await preview(page).innerText();
  assert.match(text, /stands for same\s+Variables \(T : Type\) \(x : T\)\.\s+Lemma same/);
  assert.doesNotMatch(text, /spare/);
  await page.keyboard.press("Escape");
  await page.locator(".unshown").click();
  await preview(page).getByText("is in a hidden part of T.A").waitFor();
  await page.goto(`${page.url().split("#")[0]}?q=same`);
  await page.locator("#ui-with-context").check();
  assert.match(await page.locator("#ui-results .context").first().innerText(), /\(x : T\)/);
});
