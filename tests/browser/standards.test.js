// Valid HTML, and accessibility (WCAG AA, contrast included) in both themes.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { HtmlValidate } from "html-validate";
import { violations } from "./axe.js";
import { open, PHONE, scratch, urlOf } from "./site.js";

const pages = readdirSync(join(scratch, "example")).filter((name) => name.endsWith(".html"));

test("every page is valid HTML", async () => {
  // HTML5 allows any id without a blank, and Rocq's names need that.
  const validator = new HtmlValidate({
    extends: ["html-validate:standard"],
    rules: { "valid-id": ["error", { relaxed: true }] },
  });
  for (const name of pages) {
    const { results } = await validator.validateFile(join(scratch, "example", name));
    // HTML still allows the `name` of an anchor, which is how coqdoc's `lab1` yields to a definition's id.
    const faults = results
      .flatMap(({ messages }) => messages)
      .filter(({ message }) => !/"name".*<a>/.test(message));
    assert.deepEqual(
      faults.map(({ line, message }) => `${name}:${line}: ${message}`),
      [],
    );
  }
});

for (const [setting, options] of Object.entries({ light: {}, dark: { colorScheme: "dark" }, phone: PHONE })) {
  test(`axe finds no fault: ${setting}`, async (t) => {
    const page = await open(t, "index.html", {
      ...options,
      before: () => localStorage.setItem("rocqfold-proofs", "expand"),
    });
    for (const name of pages.filter((name) => !/^index-[^l]/.test(name))) {
      await page.goto(urlOf(name));
      assert.deepEqual(await violations(page), [], name);
    }
    await page.goto(urlOf("Lib.Basics.html#half"));
    await page.locator("#double").click();
    await page.locator("#ui-preview dd").first().waitFor();
    assert.deepEqual(await violations(page), [], "a preview");
    await page.goto(urlOf("index.html?q=double"));
    await page.locator("#ui-results .statement b").first().waitFor();
    assert.deepEqual(await violations(page), [], "the search");
  });
}
