import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { example, generate, open, scratch, styleOf } from "./site.js";

writeFileSync(join(scratch, "structures.dot"), "digraph { Monoid -> stack }");
generate("drawn", example, "-structure-graph", join(scratch, "structures.dot"));

for (const [index, label, target] of [
  [0, "Data.Stack", /Lib\.Data\.Stack\.html$/],
  [1, "stack", /Lib\.Data\.Stack\.html#stack$/],
]) {
  test(`graph ${index} zooms, pans without following a link, and follows a click`, async (t) => {
    const page = await open(t, "index.html", { site: "drawn" });
    const graph = page.locator(".graph").nth(index);
    const node = graph.locator("text", { hasText: label });
    await graph.getByRole("button", { name: "Fit" }).click();
    await node.scrollIntoViewIfNeeded();
    const whole = await node.boundingBox();
    await graph.getByRole("button", { name: "Zoom in" }).click();
    const zoomed = await node.boundingBox();
    assert.ok(zoomed.width > 1.2 * whole.width);

    await page.mouse.move(zoomed.x + 5, zoomed.y + 5);
    await page.mouse.down();
    await page.mouse.move(zoomed.x + 35, zoomed.y + 5, { steps: 3 });
    await page.mouse.up();
    assert.ok(Math.abs((await node.boundingBox()).x - zoomed.x - 30) < 2);
    await node.click();
    await page.waitForURL(target);
  });
}

test("labels stand out from their ground in both themes", async (t) => {
  for (const colorScheme of ["light", "dark"]) {
    const page = await open(t, "index.html", { site: "drawn", colorScheme });
    const red = async (selector, property) =>
      Number((await styleOf(page.locator(selector).first(), property)).match(/\d+/)[0]);
    assert.ok(Math.abs((await red(".layered text", "fill")) - (await red(".layered rect", "fill"))) > 150);
    assert.ok(
      (await red(".viewport:has(.graphviz)", "backgroundColor")) - (await red(".graphviz text", "fill")) >
        150,
    );
  }
});

test("with scripts off a graph is still a picture with links", async (t) => {
  const page = await open(t, "index.html", { javaScriptEnabled: false });
  await page.locator(".graph text", { hasText: "Sums" }).click();
  assert.match(page.url(), /Lib\.Sums\.html$/);
});

test("pointing at a module marks its edges", async (t) => {
  const page = await open(t, "index.html");
  await page.getByRole("button", { name: "Fit" }).waitFor();
  await page.locator(".graph text", { hasText: "Monoid" }).hover();
  assert.equal(await page.locator(".edge.near").count(), 2);
});
