import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { browser, example, gen, scratch } from "./site.js";

test("a saved comment shows, with the links, the open proof and the place as they were", async (t) => {
  const folder = join(scratch, "served");
  cpSync(example, folder, { recursive: true });
  const server = spawn(gen, ["--serve", "0"], { cwd: folder });
  const page = await browser.newPage({ viewport: { width: 1280, height: 500 } });
  t.after(() => page.close().finally(() => server.kill()));
  let said = "";
  const address = await new Promise((found) =>
    server.stderr.on("data", (text) => {
      said += text;
      const match = said.match(/http:\/\/127[\d.:]+\//);
      if (match) found(match[0]);
    }),
  );
  await page.goto(`${address}Lib.Basics.html`);
  await page.locator("#double_plus ~ .proof > summary").first().click();
  await page.waitForFunction(() => history.state?.place.proofs.length === 1);
  const links = () =>
    page.locator(".code a").evaluateAll((all) => all.map((link) => link.getAttribute("href")));
  const [before, place] = [await links(), await page.locator("#double_plus").boundingBox()];

  const source = join(folder, "Basics.v");
  const save = (old, now) => writeFileSync(source, readFileSync(source, "utf8").replace(old, now));
  save("Require Export", "(** A new paragraph about sheep. *)\nRequire Export");
  await page.getByText("A new paragraph about sheep.").waitFor();
  assert.deepEqual(await links(), before);
  assert.equal(await page.locator("#double_plus ~ .proof[open]").count(), 1);
  await page.waitForFunction(
    (y) => Math.abs(document.getElementById("double_plus").getBoundingClientRect().y - y) < 3,
    place.y,
  );

  // While a comment is left open the page has no proofs, and none of them may be forgotten.
  save("about sheep. *)", "about (* sheep. *)");
  await page.locator("#double_plus").waitFor({ state: "detached" });
  await page.waitForTimeout(400);
  save("about (* sheep. *)", "about sheep. *)");
  await page.locator("#double_plus ~ .proof[open]").waitFor();
  await page.waitForFunction(
    (y) => Math.abs(document.getElementById("double_plus").getBoundingClientRect().y - y) < 3,
    place.y,
  );

  save("about sheep.", "about [sheep.");
  await page.locator("#ui-messages", { hasText: "Basics.v" }).waitFor();

  const status = await (await fetch(`${address}.rocqfold-status`)).json();
  assert.equal(typeof status.isBuilding, "boolean");
  await page.route("**/.rocqfold-status", async (route) =>
    route.fulfill({ json: { ...(await (await route.fetch()).json()), isBuilding: true } }),
  );
  await page.locator("#ui-messages", { hasText: "Building…" }).waitFor();
  await page.unrouteAll({ behavior: "ignoreErrors" });
});
