// This page's titles, sections and declarations in the sidebar, following the scroll.

const { keepInSight, make } = require("./common.js");

/** @typedef {{target: Element, children: Item[], parent?: Item, row?: HTMLElement, list?: HTMLElement}} Item */

/** On a page with more items, a group shows its own only while the reader is in it. */
const SHOWN_WHOLE = 150;
const TITLES = ":is(h2, h3, h4, h5, h6)[id^='sec-']";
const pane = /** @type {HTMLElement} */ (document.getElementById("ui-outline"));

/** Titles hold what follows them, and modules and sections what lies before their `End`. */
const readItems = () => {
  /** @type {Item} */
  const root = { target: pane, children: [] };
  /** @type {Item[]} */
  const items = [];
  let parent = root;
  const declared = "a.def:not(.variable, .constructor, .field)";
  for (const target of document.querySelectorAll(`main ${TITLES}, main ${declared}, main .end`)) {
    const isTitle = (/** @type {Item} */ item) => item.target.matches(TITLES);
    if (target.matches(".end")) {
      let scope = parent;
      while (scope.parent && isTitle(scope)) scope = scope.parent;
      parent = scope.parent ?? parent;
      continue;
    }
    const item = { target, children: [], parent };
    while (isTitle(item) && isTitle(parent) && parent.target.tagName >= target.tagName)
      parent = parent.parent ?? root;
    item.parent = parent;
    parent.children.push(item);
    items.push(item);
    if (isTitle(item) || target.matches(".opens")) parent = item;
  }
  return { root, items };
};

/**
 * @param {Item} parent
 * @param {boolean} whole
 */
const unfold = (parent, whole) => {
  if (parent.list || parent.children.length === 0) return;
  parent.list = make("ul");
  for (const item of parent.children) {
    const text = item.target.textContent ?? "";
    const kind = item.target.matches(`${TITLES}, .opens`) ? "title" : "name";
    item.row = make("a", { href: `#${encodeURI(item.target.id)}`, class: kind, title: text }, text);
    parent.list.append(make("li", {}, item.row));
    if (whole) unfold(item, whole);
  }
  (parent.row?.parentElement ?? pane).append(parent.list);
};

/** Asking within a block that is out of sight would make the browser lay it out. */
const isPassed = (/** @type {Element} */ target, /** @type {number} */ line) => {
  const block = (target.closest(".code") ?? target).getBoundingClientRect();
  if (block.top > line || block.bottom < line) return block.top <= line;
  return (target.closest("details:not([open])") ?? target).getBoundingClientRect().top <= line;
};

const build = () => {
  const { root, items } = readItems();
  if (items.length === 0) return;
  const whole = items.length <= SHOWN_WHOLE;
  pane.append(make("p", { class: "pane-title" }, "On this page"));
  unfold(root, whole);
  pane.hidden = false;
  // The tree has just lost half of its room.
  const library = /** @type {HTMLElement} */ (document.getElementById("ui-library"));
  keepInSight(library, library.querySelector("[aria-current]"));

  /** @type {Item[]} The current item and those around it, outermost first. */
  let path = [];
  const follow = () => {
    const line = Number.parseFloat(getComputedStyle(items[0].target).scrollMarginTop) + 12;
    let [low, high] = [0, items.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (isPassed(items[middle].target, line)) low = middle;
      else high = middle;
    }
    if (items[low] === path.at(-1)) return;
    path.at(-1)?.row?.removeAttribute("aria-current");
    for (const item of path) item.list?.toggleAttribute("hidden", !whole);
    path = [];
    for (let item = items[low]; item.parent; item = item.parent) path.unshift(item);
    for (const item of path) {
      unfold(item, whole);
      item.list?.removeAttribute("hidden");
    }
    items[low].row?.setAttribute("aria-current", "location");
    keepInSight(pane, items[low].row ?? null);
  };
  follow();
  addEventListener("scroll", follow, { passive: true });
};
// After the first paint, which it must not delay.
if (document.body.dataset.module) requestAnimationFrame(() => setTimeout(build));
