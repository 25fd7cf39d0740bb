// The address of a step: `#step-size_rev/3` is the third step after the declaration `size_rev`, so it
// outlives an edit elsewhere. `/before` follows for the goals before it. `#step-50` counts over the page.

const { decoded } = require("../core/common.js");

/** The numbers of the steps after each declaration, by its anchor. */
const stepsByAnchor = new Map([["", /** @type {number[]} */ ([])]]);
/** The anchor before each step, by the step's number. */
const anchors = [""];

let anchor = "";
for (const { id, classList } of document.querySelectorAll("main :is(a.def:not(.variable), .step)[id]")) {
  if (classList.contains("step")) stepsByAnchor.get(anchor)?.push(anchors.push(anchor) - 1);
  else {
    anchor = id;
    stepsByAnchor.set(anchor, []);
  }
}

/**
 * @param {number} step
 * @param {boolean} isBefore
 */
function addressOf(step, isBefore) {
  const place = (stepsByAnchor.get(anchors[step])?.indexOf(step) ?? 0) + 1;
  return `#step-${anchors[step]}/${place}${isBefore ? "/before" : ""}`;
}

/** The step that an address names, which is 0 if there is none, and the declaration before it. */
function stepAt(/** @type {string} */ hash) {
  const [, name, place, before] = decoded(hash).match(/^#step-(?:(.*?)\/)?(\d+)(\/before)?$/) ?? [];
  const step = name === undefined ? Number(place) : stepsByAnchor.get(name)?.[Number(place) - 1];
  return { step: step ?? 0, isBefore: Boolean(before), declaration: document.getElementById(name ?? "") };
}

module.exports = { addressOf, stepAt };
