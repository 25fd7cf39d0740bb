// The module tree, and the drawer that holds the sidebar on a phone.

const { around, decoded, keepInSight, make, memory } = require("../core/common.js");
const { isCurrent, isHere, loadGuides, loadModules } = require("../data/modules.js");

/** @import { Module } from "../data/modules.js" */

/**
 * Its `entries` are its folders and its modules, in the order of reading.
 * @typedef {{name: string, path: string, folders: Map<string, Folder>, entries: (Folder | Module)[]}} Folder
 */

const sidebar = /** @type {HTMLElement} */ (document.getElementById("ui-sidebar"));
const menu = /** @type {HTMLElement} */ (document.getElementById("ui-menu"));
const setDrawer = (/** @type {boolean} */ open) => {
  sidebar.classList.toggle("open", open);
  menu.setAttribute("aria-expanded", String(open));
  if (open) sidebar.querySelector("a")?.focus({ preventScroll: true });
};
/** On a phone that opens the drawer. */
const focusSidebar = () => {
  setDrawer(menu.checkVisibility());
  const own = sidebar.querySelector("#ui-library [aria-current]") ?? sidebar.querySelector("a");
  if (own instanceof HTMLElement) own.focus();
};
// A tap beside the open drawer only closes it, whatever lies under the shade.
const onTapBeside = (/** @type {Event} */ event) => {
  if (!sidebar.matches(".open") || !menu.checkVisibility() || around(event.target, "#ui-sidebar, .top-bar"))
    return;
  event.preventDefault();
  event.stopPropagation();
  setDrawer(false);
};
addEventListener("click", onTapBeside, { capture: true });
document.addEventListener("click", (event) => {
  const { target } = event;
  if (around(target, ".skip[href='#ui-sidebar']")) {
    event.preventDefault();
    focusSidebar();
  } else if (target === menu) setDrawer(!sidebar.matches(".open"));
  else if (!around(target, "#ui-sidebar") || around(target, "a")) setDrawer(false);
});
document.addEventListener("keydown", ({ key }) => {
  if (key !== "Escape" || !sidebar.matches(".open")) return;
  setDrawer(false);
  menu.focus();
});

// Several sites can share an origin, and so its storage.
const site = location.pathname.replace(/[^/]*$/, "");
const opened = new Set(memory.get(`tree:${site}`)?.split("\n"));

/** @type {(modules: Module[], isWhole: boolean) => Folder} Unless whole, it starts in the folder that holds them all. */
const treeOf = (modules, isWhole) => {
  /** @type {Folder} */
  let root = { name: "", path: "", folders: new Map(), entries: [] };
  for (const module of modules) {
    let folder = root;
    for (const part of module.name.split(".").slice(0, -1)) {
      const inner = folder.folders.get(part) ?? {
        name: part,
        path: `${folder.path}${part}.`,
        folders: new Map(),
        entries: [],
      };
      if (!folder.folders.has(part)) folder.entries.push(inner);
      folder.folders.set(part, inner);
      folder = inner;
    }
    folder.entries.push(module);
  }
  while (!isWhole && root.folders.size === 1 && root.entries.length === 1) [root] = root.folders.values();
  return root;
};

/**
 * A folder's content is made when it is first opened.
 * @param {Folder} folder
 * @param {Module | undefined} current
 * @returns {HTMLElement}
 */
const listOf = (folder, current) => {
  const item = (/** @type {Folder | Module} */ entry) => {
    if ("entries" in entry) return foldOf(entry, current);
    const link = make("a", { href: entry.page, title: entry.name }, entry.name.slice(folder.path.length));
    if (entry === current) link.setAttribute("aria-current", "page");
    return link;
  };
  return make("ul", {}, ...folder.entries.map((entry) => make("li", {}, item(entry))));
};

/**
 * @param {Folder} folder
 * @param {Module | undefined} current
 */
const foldOf = (folder, current) => {
  const summary = make("summary", {}, folder.name);
  const fold = make("details", {}, summary);
  const fill = () => fold.children.length > 1 || fold.append(listOf(folder, current));
  const remember = (/** @type {boolean} */ open) => {
    opened[open ? "add" : "delete"](folder.path);
    memory.set(`tree:${site}`, [...opened].join("\n"));
  };
  if (current?.name.startsWith(folder.path)) remember(true);
  fold.open = opened.has(folder.path);
  if (fold.open) fill();
  summary.addEventListener("click", () => {
    fill();
    remember(!fold.open);
  });
  return fold;
};

const listOfGuides = (/** @type {Module[]} */ guides) => {
  const links = guides.map(({ name, page }) => make("a", { href: page, title: name }, name));
  links[guides.findIndex(({ page }) => decoded(page) === document.body.dataset.guide)]?.setAttribute(
    "aria-current",
    "page",
  );
  return [
    make("p", { class: "pane-title" }, "Guides"),
    make("ul", { class: "guides" }, ...links.map((link) => make("li", {}, link))),
  ];
};

Promise.all([loadModules(), loadGuides()]).then(([modules, guides]) => {
  const pane = /** @type {HTMLElement} */ (document.getElementById("ui-library"));
  if (guides.length > 0) document.getElementById("ui-tree")?.append(...listOfGuides(guides));
  const parts = {
    Modules: modules.filter((module) => !module.isInstalled),
    "Libraries used": modules.filter((module) => module.isInstalled && isHere(module)),
  };
  for (const [title, own] of Object.entries(parts).filter(([, own]) => own.length > 0)) {
    const list = listOf(treeOf(own, title !== "Modules"), modules.find(isCurrent));
    document.getElementById("ui-tree")?.append(make("p", { class: "pane-title" }, title), list);
  }
  pane.scrollTop = Number(memory.get(`scroll:${site}`));
  keepInSight(pane, pane.querySelector("[aria-current]"));
  addEventListener("pagehide", () => memory.set(`scroll:${site}`, String(pane.scrollTop)));
});

module.exports = { focusSidebar };
