// The scripts and the data as a site has them: minified, loaded on demand, and of one version.

import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { test } from "node:test";
import { parse } from "acorn";
import { browser, example, generate, open, scratch, urlOf } from "./site.js";

const assets = join(example, "../../assets");
const treeOf = (script) => parse(script, { ecmaVersion: "latest" });

/** The statements as text, with no positions, and with each `require` as the loader knows it. */
function outline(statements, file) {
  const plain = (key, value) => {
    if (["start", "end", "raw"].includes(key)) return undefined;
    const isPath = key === "value" && typeof value === "string" && /^\.\.?\/.*\.js$/.test(value);
    return isPath ? posix.join(posix.dirname(file), value) : value;
  };
  return JSON.stringify(statements, plain, 1);
}

test("each script is in a file of the site, and minifying has not changed it", () => {
  const site = join(scratch, "example");
  const defined = new Set();
  for (const file of readdirSync(site).filter((name) => /^rocqfold.*\.js$/.test(name))) {
    for (const { expression } of treeOf(readFileSync(join(site, file), "utf8")).body) {
      if (expression?.callee?.property.name !== "define") continue;
      const [{ value: name }, { body }] = expression.arguments;
      const source = treeOf(readFileSync(join(assets, name), "utf8"));
      assert.equal(outline(body.body, name), outline(source.body, name), name);
      defined.add(name);
    }
  }
  const isBundled = (name) => name.endsWith(".js") && !/^inline|loader\.js$/.test(name);
  assert.deepEqual([...defined].sort(), readdirSync(assets, { recursive: true }).filter(isBundled).sort());
});

test("minifying has changed no rule of the style sheet", async (t) => {
  const page = await open(t, "index.html");
  const imports = readFileSync(join(assets, "style.css"), "utf8").matchAll(/@import "(.*)"/g);
  const widgets = readdirSync(assets, { recursive: true }).filter((name) => name.endsWith("widget.css"));
  const styleIn = (widget) => {
    const script = readFileSync(join(scratch, `example/rocqfold-${dirname(widget)}.js`), "utf8");
    return treeOf(script).body[1].expression.right.value;
  };
  const names = [...[...imports].map(([, name]) => name), ...widgets];
  const sheets = [
    names.map((name) => readFileSync(join(assets, name), "utf8")).join(""),
    [readFileSync(join(scratch, "example/rocqfold.css"), "utf8"), ...widgets.map(styleIn)].join(""),
  ];
  // The browser keeps a value with a variable as it is written, so blanks beside signs are dropped.
  const [source, minified] = await page.evaluate(
    (texts) =>
      texts.map((text) => {
        const sheet = new CSSStyleSheet();
        sheet.replaceSync(text);
        return [...sheet.cssRules].map((rule) => rule.cssText.replace(/\s*([,/:])\s*/g, "$1"));
      }),
    sheets,
  );
  assert.ok(source.length > 200);
  assert.deepEqual(minified, source);
});

test("a script that is not loaded cannot be required", async (t) => {
  const page = await open(t, "index.html");
  await assert.rejects(
    page.evaluate(() => window.rocqfold.run("search/search.js")),
    /search\/search.js is not loaded/,
  );
});

test("data of another version is refused, and the reader is told", async () => {
  generate("mixed", example);
  const data = join(scratch, "mixed/data-Lib.Basics.js");
  writeFileSync(data, readFileSync(data, "utf8").replace(/version=\d+/, "version=999"));
  const page = await browser.newPage();
  await page.goto(urlOf("Lib.Basics.html", "mixed"));
  await page.click("a#double");
  assert.match(await page.textContent("#ui-outdated"), /Reload/);
  assert.equal(await page.locator("#ui-preview .statement").count(), 0);
  await page.close();
});

test("the previews of a folder from before data had versions still open", async (t) => {
  const folder = join(scratch, "released");
  cpSync(join(example, "../../tests/fixtures/release/folder"), folder, { recursive: true });
  writeFileSync(join(folder, "C.v"), "");
  generate("released/site", folder, "-Q", ".", "T", "C.v");
  const page = await open(t, "T.A.html", { site: "released/site" });
  await page.click("a#shorn");
  await page.locator("#ui-preview .users a").first().waitFor();
  assert.match(await page.textContent("#ui-preview"), /Axiom shorn : fleece.*wash/s);
});
