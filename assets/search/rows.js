// One result of a search: its name, its statement and the passage that matched, with the match marked.

const { make } = require("../core/common.js");
const { entryHead, urlOf } = require("../data/modules.js");
const { loadPreviews, withText } = require("../data/previews.js");

/** @import { Module } from "../data/modules.js" */
/** @import { Marked, Result } from "./finder.js" */

const TYPING_PAUSE = 150;
/** How much of a passage is shown before its first match. */
const LEAD = 70;
const LONGEST_PASSAGE = 600;

const withoutBlanks = (/** @type {string} */ text) => text.replace(/\s/g, "");

/** Finds the text within an element that may lay it out otherwise, and marks its places there. */
function mark(/** @type {Element} */ element, /** @type {Marked} */ { text, places }) {
  const shift = withoutBlanks(element.textContent ?? "").lastIndexOf(withoutBlanks(text).slice(0, 200));
  if (shift < 0 || places.length === 0) return;
  const stretches = places.map((pair) => pair.map((at) => shift + withoutBlanks(text.slice(0, at)).length));
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  const nodes = [];
  while (walker.nextNode()) nodes.push(/** @type {Text} */ (walker.currentNode));
  let passed = 0;
  for (const node of nodes) {
    /** @type {{text: string, isMarked: boolean}[]} */
    const runs = [];
    for (const sign of node.data.split("")) {
      const isBlank = sign.trim() === "";
      const isMarked = stretches.some(([start, end]) => passed >= start + Number(isBlank) && passed < end);
      if (runs.at(-1)?.isMarked !== isMarked) runs.push({ text: "", isMarked });
      runs[runs.length - 1].text += sign;
      passed += Number(!isBlank);
    }
    node.replaceWith(...runs.map((run) => (run.isMarked ? make("mark", {}, run.text) : run.text)));
  }
}

function passageOf(/** @type {Marked} */ { text, places }) {
  const start = text.lastIndexOf(" ", (places[0]?.[0] ?? 0) - LEAD) + 1;
  const part = text.slice(start, start + LONGEST_PASSAGE);
  const shown = make("p", { class: "passage" }, `${start > 0 ? "… " : ""}${part}`);
  mark(shown, { text: part, places: places.slice(0, 50).map((pair) => pair.map((at) => at - start)) });
  return shown;
}

function rowOf(/** @type {Result} */ { entry, passage }, /** @type {number} */ index) {
  const attributes = { id: `ui-result-${index}`, role: "option", tabindex: "-1" };
  const name = entry.isGone ? make("s", {}, entry.name) : entry.name;
  const row = make("a", attributes, entryHead(name, entry.kind, entry.anchor ? entry.module.name : ""));
  if (urlOf(entry)) row.href = urlOf(entry);
  if (entry.remark) row.append(make("p", { class: "passage" }, entry.remark));
  if (entry.kind === "title" && !entry.isProse) return row;
  if (!entry.isProse && (entry.anchor || !passage)) row.append(make("pre", { class: "statement" }));
  if (passage && passage.text !== entry.name) row.append(passageOf(passage));
  return row;
}

/** A long statement shows only a few of its lines. */
function scrollToMark(/** @type {Element} */ statement) {
  const first = statement.querySelector("mark")?.getBoundingClientRect();
  const room = statement.getBoundingClientRect();
  if (first && first.bottom > room.bottom) statement.scrollTop += first.top - room.top;
}

/** @type {Set<Module>} */
const requested = new Set();

/**
 * A statement loads with its module's previews, so this is called only once its row is in sight.
 * @type {(row: Element, result: Result, withContext: boolean) => Promise<void>}
 */
async function showStatement(row, { entry, statement: marked }, withContext) {
  const statement = row.querySelector(".statement");
  if (!statement) return;
  if (marked) {
    statement.textContent = `${entry.name} ${marked.text}`;
    mark(statement, marked);
  }
  // Rows that the next keystroke replaces are not worth a download.
  if (!requested.has(entry.module)) await new Promise((done) => setTimeout(done, TYPING_PAUSE));
  if (!row.isConnected) return;
  requested.add(entry.module);
  const module = await loadPreviews(entry.module.page).catch(() => undefined);
  if (!module) return;
  const found = module.find(entry.anchor);
  const preview = found && (await withText(found));
  // A functor's copy says more by its type, in which the arguments stand.
  if (entry.anchor) statement.innerHTML = (preview?.route && preview.type) || (preview?.statement ?? "");
  else statement.textContent = module.summary;
  if (marked) mark(statement, marked);
  // Measuring lays the list out, so it waits until all the rows are filled.
  if (marked) requestAnimationFrame(() => scrollToMark(statement));
  if (withContext && preview?.context)
    statement.before(
      Object.assign(make("pre", { class: "statement context" }), { innerHTML: preview.context }),
    );
}

module.exports = { rowOf, showStatement };
