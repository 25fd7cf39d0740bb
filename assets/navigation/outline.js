// This page's titles, sections and declarations in the sidebar, following the scroll.

const { keepInSight, make } = require("../core/common.js");
const { showWhereabouts } = require("./whereabouts.js");

/** @typedef {{target: Element, children: Item[], givens: Element[], parent?: Item, row?: HTMLElement, list?: HTMLElement}} Item */

/** On a page with more items, a group shows its own only while the reader is in it. */
const SHOWN_WHOLE = 150;
const TITLES = ":is(h2, h3, h4, h5, h6)[id^='sec-']";
const pane = /** @type {HTMLElement} */ (document.getElementById("ui-outline"));

/** A large page has 50,000 elements. Of most, the class or the tag tells at once that they are none. */
const landmarks = () =>
  [
    ...(document.querySelector("main")?.querySelectorAll(".def, .end, .given, h2, h3, h4, h5, h6") ?? []),
  ].filter((found) => found.matches(`a.def:not(.variable, .constructor, .field), .end, .given, ${TITLES}`));

/** Titles hold what follows them, and modules and sections what lies before their `End`. */
const readItems = () => {
  /** @type {Item} */
  const root = { target: pane, children: [], givens: [] };
  /** @type {Item[]} */
  const items = [];
  let parent = root;
  const isTitle = (/** @type {Item} */ item) => item.target instanceof HTMLHeadingElement;
  /** @type {{target: Element, within: Item}[]} Each place where the reader's surroundings change. */
  const stops = [];
  for (const target of landmarks()) {
    // A title within a header governs nothing after that header.
    while (parent.target.matches(".inner") && !target.matches(".inner")) parent = parent.parent ?? root;
    // From `HB.builders` to `HB.end` is a section with no name.
    const isBuilder = target.matches(".builder") && !parent.target.matches(".builder");
    if (target.matches(".end, .given") && !isBuilder) {
      let scope = parent;
      while (scope.parent && isTitle(scope)) scope = scope.parent;
      if (target.matches(".given")) scope.givens.push(target);
      else parent = scope.parent ?? parent;
      stops.push({ target, within: parent });
      continue;
    }
    const item = { target, children: [], givens: isBuilder ? [target] : [], parent };
    while (isTitle(item) && isTitle(parent) && parent.target.tagName >= target.tagName)
      parent = parent.parent ?? root;
    item.parent = parent;
    parent.children.push(item);
    items.push(item);
    if (isTitle(item) || isBuilder || target.matches(".opens")) parent = item;
    stops.push({ target, within: item });
  }
  return { root, items, stops };
};

/** An instance without a name is known by its class. */
const labelOf = (/** @type {Element} */ target) => {
  if (target.matches(".builder"))
    return `From ${target.textContent?.match(/.*\s(?:of|&)\s+@?([^\s(]+)/s)?.[1] ?? "a factory"}`;
  if (target.hasAttribute("title")) return target.getAttribute("title") ?? "";
  if (target.textContent !== "Instance") return target.textContent ?? "";
  let [text, depth] = ["", 0];
  for (let next = target.nextSibling; next && text.length < 300; next = next.nextSibling)
    text += next.textContent;
  const colon = [...text].findIndex((sign) => {
    depth += Number("({[".includes(sign)) - Number(")}]".includes(sign));
    return sign === ":" && depth === 0;
  });
  const type = [...text]
    .slice(colon + 1)
    .join("")
    .split(/:=|\.\s|\.$/)[0];
  return type.replace(/\s+/g, " ").trim() || target.id;
};

/**
 * @param {Item} parent
 * @param {boolean} whole
 */
const unfold = (parent, whole) => {
  if (parent.list || parent.children.length === 0) return;
  parent.list = make("ul");
  for (const item of parent.children) {
    const text = labelOf(item.target);
    const kind = item.target.matches(`${TITLES}, .opens`) ? "title" : "name";
    const id = item.target.id || item.target.querySelector("[id]")?.id || "";
    item.row = make("a", { href: `#${encodeURI(id)}`, class: kind, title: text }, text);
    parent.list.append(make("li", {}, item.row));
    if (whole) unfold(item, whole);
  }
  (parent.row?.parentElement ?? pane).append(parent.list);
};

/** Asking within a block that is out of sight would make the browser lay it out. */
const isPassed = (/** @type {Element} */ target, /** @type {number} */ line) => {
  const block = (target.closest(".code") ?? target).getBoundingClientRect();
  if (block.top > line || block.bottom < line) return block.top <= line;
  // What "Statements only" hides stands where the next thing that is shown does.
  let shown = target.closest(".upkeep, details:not([open])") ?? target;
  while (shown.getClientRects().length === 0 && shown.nextElementSibling) shown = shown.nextElementSibling;
  return shown.getClientRects().length > 0 && shown.getBoundingClientRect().top <= line;
};

const showSurroundings = (/** @type {{target: Element, within: Item} | undefined} */ stop) => {
  /** @type {Item[]} */
  const around = [];
  for (let item = stop?.within; item; item = item.parent) around.unshift(item);
  const isInForce = (/** @type {Element} */ given) =>
    stop && !(given.compareDocumentPosition(stop.target) & Node.DOCUMENT_POSITION_PRECEDING);
  showWhereabouts(
    around.map(({ target }) => target).filter((target) => target.matches(`${TITLES}, .opens`)),
    around.flatMap(({ givens }) => givens).filter(isInForce),
  );
};

const build = () => {
  const { root, items, stops } = readItems();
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
  let lastStop = Number.NaN;
  const follow = () => {
    const line = Number.parseFloat(getComputedStyle(items[0].target).scrollMarginTop) + 12;
    let [low, high] = [-1, stops.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (isPassed(stops[middle].target, line)) low = middle;
      else high = middle;
    }
    // At the top of the page the line would cover the page's own bar.
    if (scrollY === 0) low = -1;
    if (low === lastStop) return;
    lastStop = low;
    showSurroundings(stops[low]);
    const current = stops[low]?.within ?? items[0];
    if (current === root || current === path.at(-1)) return;
    path.at(-1)?.row?.removeAttribute("aria-current");
    for (const item of path) item.list?.toggleAttribute("hidden", !whole);
    path = [];
    for (let item = current; item.parent; item = item.parent) path.unshift(item);
    for (const item of path) {
      unfold(item, whole);
      item.list?.removeAttribute("hidden");
    }
    current.row?.setAttribute("aria-current", "location");
    keepInSight(pane, current.row ?? null);
  };
  follow();
  addEventListener("scroll", follow, { passive: true });
};
// After the first paint, which it must not delay.
if (document.body.matches("[data-module], [data-guide]")) requestAnimationFrame(() => setTimeout(build));
