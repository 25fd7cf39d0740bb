// The line under the top bar: the modules, sections and titles around the reader, and what is given there.

const { around, make } = require("../core/common.js");

const trail = make("span", { class: "trail" });
const summary = make("summary");
const list = make("pre", { id: "ui-givens", tabindex: "0", role: "group", "aria-label": "In force here" });
const fold = make("details", {}, summary, list);
const line = make("nav", { id: "ui-whereabouts", "aria-label": "Where you are", hidden: "" }, trail, fold);
document.querySelector(".top-bar")?.after(line);

/** @type {Element[]} */
let inForce = [];

/** A copy has no anchors, and its declared names lead to their declarations. */
const copyOf = (/** @type {Element} */ given) => {
  const copy = /** @type {Element} */ (given.cloneNode(true));
  for (const anchor of copy.querySelectorAll("[id]")) anchor.removeAttribute("id");
  for (const ours of copy.querySelectorAll(".ui")) ours.remove();
  return make("div", {}, ...copy.childNodes);
};
const fill = () => fold.open && list.replaceChildren(...inForce.map(copyOf));
fold.addEventListener("toggle", fill);

function close() {
  if (list.contains(document.activeElement)) summary.focus();
  fold.open = false;
}
document.addEventListener("keydown", ({ key }) => key === "Escape" && fold.open && close());
// It would cover the target of a jump.
addEventListener("hashchange", close);
document.addEventListener("click", ({ target }) => around(target, "a[href]:not(.def)") && close());
list.addEventListener("click", ({ target }) => around(target, "a") && close());

/** Opens or closes the context, where there is one. */
function toggleContext() {
  if (fold.open) return close();
  fold.open = fold.checkVisibility();
  if (fold.open) summary.focus();
}

/**
 * @param {Element[]} places The titles and the names of the modules and sections, outermost first.
 * @param {Element[]} givens The sentences that bind something there.
 */
function showWhereabouts(places, givens) {
  const link = (/** @type {Element} */ { id, textContent }) =>
    make("a", { href: `#${encodeURI(id)}` }, textContent ?? "");
  trail.replaceChildren(...places.map(link));
  inForce = givens;
  summary.textContent = `Context (${givens.length})`;
  fold.hidden = givens.length === 0;
  line.hidden = places.length + givens.length === 0;
  fill();
}

module.exports = { showWhereabouts, toggleContext };
