// Opens and closes proofs, and keeps them in what is copied.

const { around, decoded, memory } = require("../core/common.js");

const setAll = (/** @type {boolean} */ open) => {
  for (const proof of document.querySelectorAll("details.proof")) proof.toggleAttribute("open", open);
};
for (const choice of ["expand", "collapse"]) {
  document.getElementById(`ui-${choice}`)?.addEventListener("click", () => {
    setAll(choice === "expand");
    memory.set("proofs", choice);
  });
}

/** Opens the folds around the URL's target, and gives that target if one was closed. */
const revealTarget = () => {
  const target = document.getElementById(decoded(location.hash.slice(1)));
  const closed = "details:not([open])";
  const wasHidden = target?.closest(closed);
  for (let fold = wasHidden; fold; fold = fold.closest(closed)) fold.toggleAttribute("open", true);
  return wasHidden ? target : null;
};
addEventListener("hashchange", () => revealTarget()?.scrollIntoView());
const chosen = memory.get("proofs");
if (chosen) {
  setAll(chosen === "expand");
  document.getElementById(decoded(location.hash.slice(1)))?.scrollIntoView();
}
revealTarget()?.scrollIntoView();

// A browser copies only what it shows, and a lemma without its proof does not compile.
document.addEventListener("copy", (event) => {
  const selection = getSelection();
  if (!selection?.rangeCount || selection.isCollapsed || !event.clipboardData) return;
  const range = selection.getRangeAt(0).cloneRange();
  const inProse = around(range.commonAncestorContainer, ".doc, .docright");
  const hasCode =
    around(range.commonAncestorContainer, ".code") ?? range.cloneContents().querySelector(".code");
  if (inProse || !hasCode) return;
  const lastFold = around(range.endContainer, ".code details:not([open])");
  if (lastFold && !lastFold.contains(range.startContainer)) range.setEndAfter(lastFold);
  const copy = range.cloneContents();
  for (const ours of copy.querySelectorAll(".ui, h1, .subtitle, nav, header, dialog, script")) ours.remove();
  for (const prose of copy.querySelectorAll(".doc, .docright")) {
    const words = (prose.textContent ?? "").trim().replaceAll("(*", "( *").replaceAll("*)", "* )");
    prose.replaceWith(`(** ${words} *)${prose.matches(".doc") ? "\n" : ""}`);
  }
  event.clipboardData.setData("text/plain", copy.textContent ?? "");
  event.preventDefault();
});
