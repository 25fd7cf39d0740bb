// Marks the other uses of the variable under the pointer.

const { around, decoded } = require("../core/common.js");

/** @type {Element[]} */
let marked = [];

/** A binder's anchor is `n:3`. A section's variable is known by its declaration. */
const binderOf = (/** @type {Element} */ name) => {
  const href = name.getAttribute("href") ?? "";
  const binder = name.id ? name : href.startsWith("#") && document.getElementById(decoded(href.slice(1)));
  return binder && (/:\d+$/.test(binder.id) || binder.closest(".given")) ? binder : null;
};

document.addEventListener("pointerover", ({ target }) => {
  const name = around(target, ".code :is(a, span[id]:not(.step))");
  const binder = name && binderOf(name);
  if (binder && binder === marked[0]) return;
  for (const element of marked) element.classList.remove("same");
  marked = binder ? [binder, ...document.querySelectorAll(`.code a[href="#${CSS.escape(binder.id)}"]`)] : [];
  for (const element of marked) element.classList.add("same");
});
