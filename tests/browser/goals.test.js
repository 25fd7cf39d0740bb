import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { violations } from "./axe.js";
import { generate, open, PHONE, scratch } from "./site.js";

const folder = join(scratch, "source");
mkdirSync(folder);
writeFileSync(
  join(folder, "A.v"),
  `Definition twice n := n + n.
Notation "'<img' 'onerror=' n '</script>'" := (n = 7) (at level 0, n at level 0).
Section Around.
Variable base : nat.
Lemma grows n (unused : True) : base <= twice n + base /\\ (7 = 7).
Proof.
  clear unused. split.
  - induction n as [|n IH].
    + apply le_n.
    + unfold twice. admit.
  - reflexivity.
Admitted.
End Around.
Lemma next : True. Proof. exact I. Qed.
Lemma sum : 1 = 2 /\\ 3 = 3 /\\ 3 = 3.
Proof. split; [|split]. admit. ${" ".repeat(70)} reflexivity. idtac. auto. Admitted.
Lemma found : exists n, n = 3.
Proof. unshelve eexists. 2: { reflexivity. } Qed.
Compute twice 21.
`,
);
generate("goals", folder, "A.v", "--ask-prover", "goals", "--proofs", "open");

const says = (page, text) => page.locator("#ui-goals", { hasText: text }).waitFor();
const textsOf = (page, selector) => page.locator(`#ui-goals ${selector}`).allTextContents();

test("a click shows the goals, which load only then, and the code stays in its place", async (t) => {
  const page = await open(t, "A.html", { site: "goals" });
  assert.ok(!page.requested.some((url) => url.includes("goal-") || url.includes("-goals")));
  const step = page.locator(".step", { hasText: "split." });
  const place = await step.boundingBox();
  await step.click();
  await says(page, "2 goals");
  const now = await step.boundingBox();
  assert.ok(now.x === place.x && Math.abs(now.y - place.y) < 1);
  assert.equal((await textsOf(page, ".goal.opened")).length, 2);
  // Whatever a notation prints is text.
  assert.equal((await textsOf(page, ".conclusion"))[1], "<img onerror= 7 </script>");
  assert.deepEqual(await textsOf(page, "summary"), ["Section: base", "Section: base"]);
  await page.locator("#ui-goals a", { hasText: "twice" }).hover();
  await page.locator("#ui-preview", { hasText: "Definition twice" }).waitFor();
});

test("keys step through a proof and on to the next, and what changed is marked", async (t) => {
  const page = await open(t, "A.html#step-2", { site: "goals" });
  await says(page, "clear unused.");
  assert.deepEqual(await textsOf(page, "del"), ["unused"]);
  const press = async (key, times) => {
    for (let count = 0; count < times; count++) await page.keyboard.press(key);
  };
  await press("ArrowRight", 3);
  await says(page, "induction n");
  assert.match((await textsOf(page, "ins")).join(), /^IH : base <= twice n \+ base$/);
  assert.match(await page.locator(".goals-status").textContent(), /2 goals · 1 unfocused/);
  await press("j", 2);
  await says(page, "Closed by this step");
  await press("j", 2);
  await says(page, "unfold twice.");
  assert.deepEqual(await textsOf(page, ".conclusion mark"), ["S n + S n"]);
  await page.waitForURL(/#step-grows\/9$/);
  await press("j", 5);
  await says(page, "exact I.");
  await press("Escape", 1);
  await page.waitForURL(/A\.html$/);
});

test("a link to a step leaves the steps before it in sight", async (t) => {
  const page = await open(t, "A.html#step-5", { site: "goals", viewport: { width: 1600, height: 400 } });
  await says(page, "induction n");
  assert.ok(await page.evaluate(() => scrollY > 0));
  assert.ok((await page.locator("#step-1").boundingBox()).y > 100);
});

test("only a goal that is proved is called closed", async (t) => {
  const page = await open(t, "A.html#step-sum/3", { site: "goals" });
  await says(page, "Given up by this step");
  assert.deepEqual(await textsOf(page, ".closed"), []);
  await page.keyboard.press("j");
  await says(page, "1 goal · 1 given up");
  assert.deepEqual(await textsOf(page, ".closed .conclusion"), ["3 = 3"]);
});

test("a goal that was solved out of focus is not counted", async (t) => {
  const page = await open(t, "A.html#step-found/4", { site: "goals" });
  await says(page, "No goals are left");
});

test("an address holds the side of its step, and says if it fits none", async (t) => {
  const page = await open(t, "A.html#step-sum/3/before", { site: "goals" });
  await says(page, "Before admit.");
  await page.keyboard.press("j");
  await page.waitForURL(/#step-sum\/4\/before$/);
  for (const address of ["sum/40", "gone/1", "4000"])
    await says(await open(t, `A.html#step-${address}`, { site: "goals" }), "does not have");
});

test("neither code nor a tool is under the panel, and a goal fits its width", async (t) => {
  const page = await open(t, "A.html#step-sum/4", { site: "goals" });
  await says(page, "reflexivity.");
  const edge = (await page.locator("#ui-goals").boundingBox()).x;
  for (const selector of [".step[aria-current]", ".page-tools", ".code >> nth=-1"]) {
    const { x, width } = await page.locator(selector).boundingBox();
    assert.ok(x > 272 && x + width <= edge, selector);
  }
  const linesOfWidest = (conclusion) => {
    const height = conclusion.offsetHeight;
    conclusion.textContent = "m".repeat(48);
    return conclusion.offsetHeight / height;
  };
  assert.equal(await page.locator(".conclusion").first().evaluate(linesOfWidest), 1);
});

test("an answer needs no script, and is not copied with the code", async (t) => {
  const plain = await open(t, "A.html", { site: "goals", javaScriptEnabled: false });
  assert.match(await plain.locator(".answer").innerText(), /= 42\s+: nat/);
  assert.equal(await plain.locator(".answer").evaluate((own) => getComputedStyle(own).userSelect), "none");
});

for (const [setting, options] of Object.entries({ light: {}, dark: { colorScheme: "dark" }, phone: PHONE })) {
  test(`the panel fits the screen, and axe finds no fault: ${setting}`, async (t) => {
    const page = await open(t, "A.html#step-5", { site: "goals", ...options });
    await says(page, "induction n");
    const { x, y, width, height } = await page.locator("#ui-goals").boundingBox();
    const screen = page.viewportSize();
    assert.ok(Math.abs(x + width - screen.width) < 1 && Math.abs(y + height - screen.height) < 1);
    assert.deepEqual(await violations(page), []);
  });
}
