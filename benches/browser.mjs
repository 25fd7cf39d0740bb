// Measures mathcomp's site in Chromium: its largest page beside coqdoc's, and the search.
//
//     node benches/browser.mjs OUR_SITE COQDOCS_SITE [OUR_SITE_WITH_GOALS]

import { statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { launch } from "../tests/browser/browsers.js";

const ROUNDS = 5;
const QUERIES = [
  "size rev",
  "big_ord_recl",
  "GRing.mulrA",
  "rev (_ ++ _)",
  "?a - ?b + ?b = ?a",
  "square matrix",
];
const [ours, theirs, withGoals] = process.argv.slice(2);
if (!theirs) throw new Error("usage: node benches/browser.mjs OUR_SITE COQDOCS_SITE");

const browser = await launch();
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1].toFixed(0);

const slowest = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length * 0.95)].toFixed(0);

/** Runs in the page: the time from a key to the frame that shows the next step's goals. */
async function nextStep() {
  const start = performance.now();
  document.dispatchEvent(new KeyboardEvent("keydown", { key: "j" }));
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return performance.now() - start;
}

/** Gives the time from the start of loading until the page has loaded, painted and is idle. */
async function open(site, name) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  // A new tab keeps the processors busy for a moment, which is no cost of either page.
  await page.waitForTimeout(1000);
  const loaded = [];
  page.on("request", (request) => loaded.push(fileURLToPath(request.url())));
  await page.goto(pathToFileURL(join(site, name)).href, { timeout: 0 });
  const idle = () =>
    new Promise((done) =>
      requestAnimationFrame(() => setTimeout(() => requestIdleCallback(() => done(performance.now())))),
    );
  return { page, loaded, usable: await page.evaluate(idle) };
}

/** Runs in the page: the time from a change of the query to the frame that shows its results. */
async function answer(query) {
  const start = performance.now();
  document.getElementById("ui-search-status")?.replaceChildren();
  if (!document.getElementById("ui-query")) document.getElementById("ui-search-open").click();
  const until = async (holds) => {
    while (!holds()) await new Promise((done) => setTimeout(done));
  };
  await until(() => document.querySelector("#ui-search[open]"));
  Object.assign(document.getElementById("ui-query"), { value: query }).dispatchEvent(
    new Event("input", { bubbles: true }),
  );
  await until(() => /results?($|\.)/.test(document.getElementById("ui-search-status").textContent));
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return performance.now() - start;
}

const times = { ours: [], theirs: [], first: [], shape: [], keys: [] };
for (let round = 0; round < ROUNDS; round++) {
  for (const [side, site] of Object.entries({ ours, theirs })) {
    const { page, usable } = await open(site, "mathcomp.ssreflect.order.html");
    times[side].push(usable);
    await page.close();
  }
  const fresh = await open(ours, "mathcomp.ssreflect.seq.html");
  times.shape.push(await fresh.page.evaluate(answer, "rev (_ ++ _)"));
  await fresh.page.close();
  const { page, loaded } = await open(ours, "mathcomp.ssreflect.seq.html");
  if (round === 0)
    console.log(
      `style and script at the start: ${loaded.slice(1).reduce((sum, file) => sum + statSync(file).size, 0)} bytes`,
    );
  times.first.push(await page.evaluate(answer, "size_rev"));
  for (const query of QUERIES) {
    for (let length = 1; length <= query.length; length++) {
      // A quick typist's pause.
      await page.waitForTimeout(120);
      times.keys.push(await page.evaluate(answer, query.slice(0, length)));
    }
    if (round === 0)
      console.log(`${query} finds ${await page.locator("#ui-results .entry-name").first().textContent()}`);
  }
  await page.close();
}
if (withGoals) {
  const { page } = await open(withGoals, "mathcomp.ssreflect.prime.html");
  await page.locator("#ui-goals-open").click();
  await page.locator("#ui-goals .goal").first().waitFor();
  const steps = [];
  for (let step = 0; step < 300; step++) steps.push(await page.evaluate(nextStep));
  console.log(`a step shows after ${median(steps)} ms, 95% within ${slowest(steps)} ms`);
}
await browser.close();

const slow = slowest(times.keys);
console.log(`order is usable after ${median(times.ours)} ms; coqdoc's page after ${median(times.theirs)} ms`);
console.log(
  `first search: ${median(times.first)} ms, of a shape ${median(times.shape)} ms; later keystrokes: ${median(times.keys)} ms, 95% within ${slow} ms`,
);
const sizes = ["names", "statements", "prose"].map(
  (part) => statSync(join(ours, `rocqfold-${part}.js`)).size,
);
console.log(`search data: ${sizes.join(" + ")} bytes`);
