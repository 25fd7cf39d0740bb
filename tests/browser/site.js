// Builds the example's site once for a test file, and opens its pages from file://.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { launch } from "./browsers.js";

const repository = resolve(import.meta.dirname, "../..");
export const gen = resolve(repository, process.env.CARGO_TARGET_DIR ?? "target", "debug/gen");

export const scratch = mkdtempSync(join(tmpdir(), "rocqfold-"));
export const example = join(repository, "examples/Lib");
export const PHONE = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };

export function generate(name, folder, ...options) {
  execFileSync(gen, ["-q", "-d", join(scratch, name), ...options], { cwd: folder });
}
generate("example", example, "--toc", "-doc-source-url", "https://example.org/tree");

export function compile(folder, ...sources) {
  for (const source of sources) execFileSync("coqc", ["-Q", ".", "T", source], { cwd: folder });
}

export const browser = await launch();
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

export const urlOf = (page, site = "example") => `${pathToFileURL(join(scratch, site))}/${page}`;

/** The test fails on any error in the console, and on any request that is not for a file. */
export async function open(test, name, { site, before, ...options } = {}) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 720 },
    ...options,
  });
  context.setDefaultTimeout(15_000);
  const page = await context.newPage();
  const faults = [];
  page.requested = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => page.requested.push(request.url()));
  test.after(async () => {
    await context.close();
    assert.deepEqual([...faults, ...page.requested.filter((url) => !url.startsWith("file:"))], []);
  });
  if (before) await page.addInitScript(before);
  await page.goto(urlOf(name, site));
  return page;
}

/** A browser stores a choice in the background, so a page that is loaded at once may not see it yet. */
export async function onceStored(loadAndCheck) {
  for (let tries = 1; ; tries++) {
    try {
      return await loadAndCheck();
    } catch (error) {
      if (tries === 4) throw error;
      await pause(500);
    }
  }
}

export const styleOf = (locator, property) =>
  locator.evaluate((element, name) => getComputedStyle(element)[name], property);
export const isDark = async (page) =>
  Number((await styleOf(page.locator("body"), "backgroundColor")).match(/\d+/)[0]) < 128;
