// Hides proofs and upkeep, so that a module reads as a list of its definitions and results.

const { make, memory } = require("../core/common.js");

const HIDDEN = "main :is(.upkeep, details.proof)";

/** What is hidden takes the blanks before it along, or its line would stay. */
function wrapGaps() {
  /** @type {Element | undefined} */
  let previous;
  for (const hidden of document.querySelectorAll(HIDDEN)) {
    const before = hidden.previousSibling;
    const blanks = before instanceof Text ? before.data.slice(before.data.trimEnd().length) : "";
    // An empty line stays if it follows something that is shown.
    const followsHidden = before?.previousSibling === previous && blanks === before?.textContent;
    const gone = followsHidden ? blanks : blanks.slice(Math.max(0, blanks.lastIndexOf("\n")));
    if (before instanceof Text && gone) {
      before.data = before.data.slice(0, -gone.length);
      hidden.before(make("span", { class: "upkeep gap" }, gone));
    }
    previous = hidden;
  }
  for (const block of document.querySelectorAll("main .code")) {
    const isShown = (/** @type {ChildNode} */ node) =>
      node instanceof Element ? !node.matches(HIDDEN) : node.textContent?.trim();
    block.classList.toggle("upkeep", ![...block.childNodes].some(isShown));
  }
}

let isWrapped = false;

function toggle(/** @type {HTMLElement} */ button) {
  if (!isWrapped) wrapGaps();
  isWrapped = true;
  const isOn = document.body.classList.toggle("statements-only");
  button.ariaPressed = String(isOn);
  memory.set("statements", isOn ? "only" : "");
}

module.exports = { toggle };
