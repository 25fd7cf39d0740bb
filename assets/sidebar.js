// The module tree, and the drawer that holds the sidebar on a phone.

const { around, keepInSight, make, memory } = require("./common.js");
const { isCurrent, loadModules } = require("./data.js");

/** @import { Module } from "./data.js" */

/** @typedef {{path: string, folders: Map<string, Folder>, modules: Module[]}} Folder */

const sidebar = /** @type {HTMLElement} */ (document.getElementById("ui-sidebar"));
const menu = /** @type {HTMLElement} */ (document.getElementById("ui-menu"));
const setDrawer = (/** @type {boolean} */ open) => {
  sidebar.classList.toggle("open", open);
  menu.setAttribute("aria-expanded", String(open));
  if (open) sidebar.querySelector("a")?.focus({ preventScroll: true });
};
document.addEventListener("click", ({ target }) => {
  if (target === menu) setDrawer(!sidebar.matches(".open"));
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

/** @param {Module[]} modules */
const treeOf = (modules) => {
  /** @type {Folder} */
  let root = { path: "", folders: new Map(), modules: [] };
  for (const module of modules) {
    let folder = root;
    for (const part of module.name.split(".").slice(0, -1)) {
      const inner = folder.folders.get(part) ?? {
        path: `${folder.path}${part}.`,
        folders: new Map(),
        modules: [],
      };
      folder.folders.set(part, inner);
      folder = inner;
    }
    folder.modules.push(module);
  }
  while (root.folders.size === 1 && root.modules.length === 0) [root] = root.folders.values();
  return root;
};

/**
 * A folder's content is made when it is first opened.
 * @param {Folder} folder
 * @param {Module | undefined} current
 * @returns {HTMLElement}
 */
const listOf = (folder, current) => {
  const list = make("ul");
  for (const [name, inner] of folder.folders) {
    const summary = make("summary", {}, name);
    const fold = make("details", {}, summary);
    const fill = () => fold.children.length > 1 || fold.append(listOf(inner, current));
    const remember = (/** @type {boolean} */ open) => {
      opened[open ? "add" : "delete"](inner.path);
      memory.set(`tree:${site}`, [...opened].join("\n"));
    };
    if (current?.name.startsWith(inner.path)) remember(true);
    fold.open = opened.has(inner.path);
    if (fold.open) fill();
    summary.addEventListener("click", () => {
      fill();
      remember(!fold.open);
    });
    list.append(make("li", {}, fold));
  }
  for (const module of folder.modules) {
    const link = make("a", { href: module.page, title: module.name }, module.name.slice(folder.path.length));
    if (module === current) link.setAttribute("aria-current", "page");
    list.append(make("li", {}, link));
  }
  return list;
};

loadModules().then((modules) => {
  const pane = /** @type {HTMLElement} */ (document.getElementById("ui-library"));
  const root = treeOf(modules);
  const title = make("p", { class: "pane-title" }, "Modules");
  document.getElementById("ui-tree")?.append(title, listOf(root, modules.find(isCurrent)));
  pane.scrollTop = Number(memory.get(`scroll:${site}`));
  keepInSight(pane, pane.querySelector("[aria-current]"));
  addEventListener("pagehide", () => memory.set(`scroll:${site}`, String(pane.scrollTop)));
});
