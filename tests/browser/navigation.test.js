// What stands around the content: sidebar, page header, themes, phones, front page and indexes.

import assert from "node:assert/strict";
import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { example, generate, isDark, onceStored, open, PHONE, scratch, styleOf, urlOf } from "./site.js";

test("the tree opens at the current module, and keeps its state from page to page", async (t) => {
  const page = await open(t, "Lib.Basics.html");
  const tree = page.locator("#ui-tree");
  assert.equal(await tree.locator("[aria-current]").textContent(), "Basics");
  assert.equal(await tree.getByText("Stack").isVisible(), false);
  await tree.getByText("Data").click();
  await tree.getByText("Sums").click();
  await page.waitForURL(/Sums/);
  await onceStored(async () => {
    await page.reload();
    await tree.getByText("Stack").waitFor();
  });
  await tree.getByText("Data").click();
  await page.goto(urlOf("Lib.Data.Tree.html"));
  await tree.locator("[aria-current]", { hasText: "Tree" }).waitFor();
});

test("the outline holds titles, sections and declarations, and follows the scroll", async (t) => {
  const page = await open(t, "Lib.Monoid.html", { viewport: { width: 1280, height: 400 } });
  const outline = page.locator("#ui-outline");
  await outline.locator("[aria-current]", { hasText: "Monoids" }).waitFor();
  assert.deepEqual(await outline.locator("li li li li a").allTextContents(), [
    "power",
    "power_add",
    "power_double",
  ]);
  await page.locator("#power_add").evaluate((element) => element.scrollIntoView());
  await outline.locator("[aria-current]", { hasText: "power_add" }).waitFor();
});

test("the header has a breadcrumb, the neighbours and the source; a name is its own permalink", async (t) => {
  const page = await open(t, "Lib.Data.Stack.html");
  assert.equal(await page.title(), "Lib.Data.Stack · Lib");
  const href = (name) => page.locator(".page-bar").getByRole("link", { name }).getAttribute("href");
  assert.deepEqual(await Promise.all(["Data", "Previous", "Next", "Source"].map(href)), [
    "index.html#folder-Lib.Data",
    "Lib.Monoid.html",
    "Lib.Data.Tree.html",
    "https://example.org/tree/Data/Stack.v",
  ]);
  assert.equal(await page.locator(".code .source[href$='#L22']").isVisible(), true);
  await page.locator("#height").click();
  assert.equal(new URL(page.url()).hash, "#height");
});

test("a module lists what it imports and what imports it", async (t) => {
  const page = await open(t, "Lib.Data.Stack.html", { javaScriptEnabled: false });
  const listed = (index) => page.locator(".neighbours").nth(index).locator("a").allTextContents();
  assert.deepEqual([await listed(0), await listed(1)], [["Basics", "Monoid"], ["Data.Tree"]]);
});

test("with scripts off, the system's theme holds and links lead to the modules and the indexes", async (t) => {
  const page = await open(t, "Lib.Sums.html", { javaScriptEnabled: false, colorScheme: "dark" });
  assert.equal(await isDark(page), true);
  assert.equal(await page.getByRole("button").count(), 0);
  await page.getByRole("link", { name: "Modules" }).first().click();
  assert.match(
    await page.locator("main").innerText(),
    /6 modules.*A short walk.*Lib\.Data\s+Stack\s+Stacks of things/s,
  );
  await page.getByRole("link", { name: "Lemmas" }).click();
  await page.getByRole("link", { name: "gauss" }).click();
  assert.match(page.url(), /Lib\.Sums\.html#gauss$/);
});

test("the theme is remembered, and set before there is a body to flash", async (t) => {
  const before = () => {
    new MutationObserver(() => {
      if (document.body) window.firstTheme ??= document.documentElement.dataset.theme;
    }).observe(document, { childList: true, subtree: true });
  };
  const page = await open(t, "Lib.Sums.html", { colorScheme: "light", before });
  await page.getByLabel("Theme").selectOption("dark");
  await onceStored(async () => {
    await page.goto(urlOf("index.html"));
    assert.deepEqual([await isDark(page), await page.evaluate(() => window.firstTheme)], [true, "dark"]);
  });
  await page.getByLabel("Theme").selectOption("system");
  assert.equal(await isDark(page), false);
  await page.emulateMedia({ colorScheme: "dark" });
  assert.equal(await isDark(page), true);
});

test("blocked storage breaks nothing", async (t) => {
  const before = () => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("blocked", "SecurityError");
      },
    });
  };
  const page = await open(t, "Lib.Data.Tree.html", { before });
  await page.getByLabel("Theme").selectOption("dark");
  await page.getByRole("button", { name: "Expand all" }).click();
  await page.locator("#ui-tree [aria-current]").waitFor();
  assert.equal(await isDark(page), true);
});

test("on a phone the sidebar is a drawer", async (t) => {
  const page = await open(t, "Lib.Sums.html", PHONE);
  const sidebar = page.locator("#ui-sidebar");
  assert.equal(await sidebar.isVisible(), false);
  await page.getByRole("button", { name: "Menu" }).tap();
  await sidebar.getByText("gauss").tap();
  await sidebar.waitFor({ state: "hidden" });
  assert.match(page.url(), /#gauss$/);
});

test("on a phone no page scrolls sideways", async (t) => {
  const page = await open(t, "index.html", {
    ...PHONE,
    before: () => localStorage.setItem("rocqfold-proofs", "expand"),
  });
  for (const name of readdirSync(join(scratch, "example")).filter((name) => name.endsWith(".html"))) {
    await page.goto(urlOf(name));
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390, name);
  }
});

test("an extra style sheet can set the colours", async (t) => {
  writeFileSync(join(scratch, "mine.css"), ":root { --definition: rgb(1, 2, 3); }");
  generate("themed", example, "--extra-css", join(scratch, "mine.css"), "-redirect");
  const page = await open(t, "Sums.html#gauss", { site: "themed" });
  await page.waitForURL(/Lib\.Sums\.html#gauss$/);
  assert.equal(await styleOf(page.locator("#gauss"), "color"), "rgb(1, 2, 3)");
});

test("a page starts with under 60 KB of style and script, and no search or preview data", async (t) => {
  const page = await open(t, "Lib.Basics.html#half");
  await page.locator("#ui-outline a").first().waitFor();
  const loaded = page.requested.slice(1).map((url) => fileURLToPath(url));
  assert.deepEqual(loaded.map((path) => path.split(/[\\/]/).at(-1)).sort(), [
    "rocqfold-modules.js",
    "rocqfold.css",
    "rocqfold.js",
  ]);
  assert.ok(loaded.reduce((sum, path) => sum + statSync(path).size, 0) < 60_000);
});
