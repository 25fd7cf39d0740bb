// A module's page: code, proofs, comments and printing.

import assert from "node:assert/strict";
import { test } from "node:test";
import { example, generate, onceStored, open, PHONE, styleOf, urlOf } from "./site.js";

const proofOf = (page, name) => page.locator(`xpath=//*[@id="${name}"]/following::details[1]`);
const openProofs = (page) => page.locator("details.proof[open]").count();

for (const javaScriptEnabled of [true, false]) {
  test(`a click or a key opens a proof, scripts ${javaScriptEnabled ? "on" : "off"}`, async (t) => {
    const page = await open(t, "Lib.Basics.html", { javaScriptEnabled });
    const proof = proofOf(page, "double_plus");
    const tactic = proof.getByText("induction");
    assert.equal(await tactic.isVisible(), false);
    await proof.locator("summary").click();
    assert.equal(await tactic.isVisible(), true);
    await page.keyboard.press("Enter");
    assert.equal(await tactic.isVisible(), false);
  });
}

test("a one-line lemma stays one line, folded or not", async (t) => {
  const page = await open(t, "Lib.Basics.html");
  const [name, proof] = [page.locator("#double_zero"), proofOf(page, "double_zero")];
  const height = async () => (await page.locator("main").boundingBox()).height;
  const folded = await height();
  assert.ok(Math.abs((await proof.locator("summary").boundingBox()).y - (await name.boundingBox()).y) < 2);
  await proof.locator("summary").click();
  assert.ok(Math.abs((await proof.getByText("Qed").boundingBox()).y - (await name.boundingBox()).y) < 2);
  assert.ok(Math.abs((await height()) - folded) < 2);
});

test("expanding all is remembered, and so is collapsing all", async (t) => {
  const page = await open(t, "Lib.Basics.html");
  await page.getByRole("button", { name: "Expand all" }).click();
  await onceStored(async () => {
    await page.goto(urlOf("Lib.Sums.html"));
    assert.equal(await openProofs(page), 2);
  });
  await page.getByRole("button", { name: "Collapse all" }).click();
  assert.equal(await openProofs(page), 0);
  await onceStored(async () => {
    await page.reload();
    assert.equal(await openProofs(page), 0);
  });
});

test("a link into a fold opens it, and its target is marked and clear of the bar", async (t) => {
  const page = await open(t, "Lib.Basics.html#flip_flip", { viewport: { width: 1280, height: 300 } });
  const target = page.locator("#flip_flip");
  await target.waitFor();
  const { y } = await target.boundingBox();
  assert.ok(y >= (await page.locator(".top-bar").boundingBox()).height && y < 300);
  assert.notEqual(await styleOf(target, "backgroundColor"), "rgba(0, 0, 0, 0)");
});

test("a closed fold says that it is admitted", async (t) => {
  const page = await open(t, "Lib.Collatz.html", { javaScriptEnabled: false });
  const mark = (name) =>
    proofOf(page, name)
      .locator("summary")
      .evaluate((summary) => getComputedStyle(summary, "::after").content);
  assert.match(await mark("collatz"), /Admitted/);
  assert.match(await mark("twenty_seven"), /Qed/);
});

test("what is copied holds the folded proofs, and nothing of ours", async (t) => {
  const page = await open(t, "Lib.Data.Tree.html");
  const copied = await page.evaluate(() => {
    getSelection().selectAllChildren([...document.querySelectorAll(".code")].at(-1));
    const clipboardData = new DataTransfer();
    document.dispatchEvent(new ClipboardEvent("copy", { clipboardData }));
    return clipboardData.getData("text/plain");
  });
  assert.match(copied, /\(Push 2 Empty\)\.\nreflexivity\.\nQed\./);
  assert.match(copied, /\(\*\* The new key goes to one side/);
});

test("prose has a reading face and a measure; code is monospace, with quiet links", async (t) => {
  const page = await open(t, "Lib.Basics.html");
  assert.match(await styleOf(page.locator(".doc").first(), "fontFamily"), /serif$/);
  assert.ok((await page.locator(".doc p").first().boundingBox()).width < 700);
  const code = page.locator(".code").nth(1);
  assert.match(await styleOf(code, "fontFamily"), /monospace$/);
  assert.equal(await styleOf(page.locator("#double"), "fontWeight"), "700");
  const link = code.getByRole("link", { name: "nat" }).first();
  assert.equal(await styleOf(link, "color"), await styleOf(code, "color"));
  await link.hover();
  assert.equal(await styleOf(link, "textDecorationLine"), "underline");
});

test("a comment stands beside its line, or under it where there is no room", async (t) => {
  const boxes = async (options) => {
    const page = await open(t, "Lib.Basics.html", options);
    return Promise.all(
      ["#Odd", ".docright >> nth=1", "#flip"].map((selector) => page.locator(selector).boundingBox()),
    );
  };
  const [name, beside] = await boxes();
  assert.ok(beside.x > name.x + name.width && Math.abs(beside.y - name.y) < 8);
  const [narrowName, under, next] = await boxes(PHONE);
  assert.ok(under.y >= narrowName.y + narrowName.height && under.y + under.height <= next.y);
});

test("mathematics is drawn with scripts off", async (t) => {
  const page = await open(t, "Lib.Sums.html", { javaScriptEnabled: false });
  const [sign, lower] = await Promise.all(
    [0, 1].map((part) => page.locator("munderover > *").nth(part).boundingBox()),
  );
  assert.ok(lower.y > sign.y + sign.height / 2);
  assert.equal(await styleOf(page.locator("mover"), "borderTopStyle"), "solid");
  assert.ok(await page.locator("img").evaluate((image) => image.naturalWidth > 0));
});

test("printing gives the content alone, dark on light", async (t) => {
  const page = await open(t, "Lib.Basics.html", { colorScheme: "dark" });
  await page.emulateMedia({ media: "print" });
  for (const ours of [".top-bar", "#ui-sidebar", ".page-bar"])
    assert.equal(await page.locator(ours).isVisible(), false);
  assert.equal(await styleOf(page.locator("body"), "backgroundColor"), "rgb(255, 255, 255)");
});

test("a page that stands alone folds and asks for no other file", async (t) => {
  generate("alone", example, "Basics.v", "-o", "Basics.html");
  const page = await open(t, "Basics.html", { site: "alone" });
  await page.getByRole("button", { name: "Expand all" }).click();
  assert.equal(await openProofs(page), 5);
  assert.equal(page.requested.length, 1);
});

test("proofs can start open, until the reader chooses", async (t) => {
  generate("book", example, "--proofs", "open", "Sums.v", "Data", "Basics.v");
  const page = await open(t, "Lib.Sums.html", { site: "book" });
  assert.equal(await openProofs(page), 2);
  await page.locator("#ui-tree a").first().waitFor();
  const entries = page.locator("#ui-tree > ul > li");
  assert.deepEqual(await entries.allTextContents(), ["Sums", "Data", "Basics"]);
  await page.getByRole("button", { name: "Collapse all" }).click();
  await onceStored(async () => {
    await page.reload();
    assert.equal(await openProofs(page), 0);
  });
});
