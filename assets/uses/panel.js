// Shows the graph of uses: a column for each level, grouped by module. The columns are lists, and the
// arrows only a picture behind them, so a keyboard and a screen reader lose nothing.

const { make } = require("../core/common.js");
const { linkTo, loadModules } = require("../data/modules.js");
const { markOf, UsesGraph } = require("./data.js");

/** @import { Module } from "../data/modules.js" */
/** @import { Vertex } from "./data.js" */

/** @typedef {{module: string, anchor: string, name: string, direction: "uses" | "users"}} Shown What the history keeps. */

/** In a level with more than these, each module is folded. */
const MOST_UNFOLDED = 24;
const SVG = "http://www.w3.org/2000/svg";
/** @type {Record<string, string>} */
const MARKS = {
  admitted: "◆ admitted",
  unchecked: "◇ unchecked",
  axiom: "◇ axiom",
  assumes: "rests on an assumption",
  unknown: "not loaded",
};

/** @type {(text: string, act: () => unknown) => HTMLButtonElement} */
const button = (text, act) => {
  const made = make("button", { type: "button" }, text);
  made.addEventListener("click", act);
  return made;
};

/** @type {InstanceType<typeof UsesGraph>} */
let graph;
/** @type {Map<Vertex, HTMLElement>} */
const rows = new Map();
/** The groups that the reader has opened or closed, by level and module. @type {Map<string, boolean>} */
const chosen = new Map();

const directions = {
  uses: button("What it uses", () => start("uses")),
  users: button("What uses it", () => start("users")),
};
const nextLevel = button("Next level", () => expand(unexpanded()));
const asList = button("Plain list", () => {
  asList.ariaPressed = String(panel.classList.toggle("as-list"));
  drawArrows();
});
asList.ariaPressed = "false";
const inStatements = button("Statements only", () => {
  inStatements.ariaPressed = String(!graph.skipsProofs);
  start(graph.direction);
});
inStatements.ariaPressed = "false";
const title = make("b");
const status = make("p", { role: "status" });
const arrows = document.createElementNS(SVG, "svg");
arrows.ariaHidden = "true";
const columns = make("div", { class: "levels" });
const bar = make(
  "div",
  { class: "uses-bar" },
  title,
  directions.uses,
  directions.users,
  inStatements,
  nextLevel,
  asList,
  button("Close", () => close()),
);
const panel = make(
  "div",
  { id: "ui-uses", role: "dialog", "aria-label": "Graph of uses", hidden: "" },
  bar,
  status,
  make("div", { class: "uses-view" }, columns),
);
document.body.append(panel);

const isInSight = (/** @type {Vertex} */ vertex) => rows.get(vertex)?.closest("details")?.open;
const unexpanded = () =>
  [...graph.vertices.values()].filter((vertex) => !vertex.isExpanded && isInSight(vertex));

function rowOf(/** @type {Vertex} */ vertex) {
  const row = make("li", { class: "node" }, linkTo(vertex, vertex.name), make("small"));
  const names = [...vertex.from].map(({ name }) => name).join(", ");
  if (names)
    row.append(make("span", { class: "via" }, `${graph.direction === "uses" ? "used by" : "uses"} ${names}`));
  const more = button("+", () => expand([vertex]).then(() => rows.get(vertex)?.querySelector("a")?.focus()));
  more.ariaLabel = `One level further from ${vertex.name}`;
  if (!vertex.isExpanded) row.append(more);
  for (const event of ["pointerenter", "focusin"]) row.addEventListener(event, () => drawArrows(vertex));
  rows.set(vertex, row);
  return row;
}

/** A mark needs the data of its module, so it is asked for only once its row can be seen. */
async function showMark(/** @type {Vertex} */ vertex) {
  const [mark, row] = [await markOf(vertex), rows.get(vertex)];
  if (!mark || !row) return;
  row.classList.add(mark);
  row.querySelector("small")?.replaceChildren(MARKS[mark]);
}

/** @type {(members: Vertex[], isFolded: boolean) => HTMLElement} */
function groupOf(members, isFolded) {
  const { level, module } = members[0];
  const summary = make("summary", {}, `${module.name} (${members.length})`);
  const group = make("details", {}, summary, make("ul", {}, ...members.map(rowOf)));
  group.open = chosen.get(`${level} ${module.name}`) ?? !isFolded;
  summary.addEventListener("click", () => chosen.set(`${level} ${module.name}`, !group.open));
  group.addEventListener("toggle", () => {
    if (group.open) members.forEach(showMark);
    nextLevel.disabled = unexpanded().length === 0;
  });
  return group;
}

function render() {
  rows.clear();
  const levels = graph.levels().map((level, depth) => {
    const groups = [...Map.groupBy(level, ({ module }) => module.name).values()];
    const isFolded = level.length > MOST_UNFOLDED && groups.length > 1;
    const heading = make(
      "p",
      { class: "pane-title" },
      depth === 0 ? "Start" : `Level ${depth} (${level.length})`,
    );
    const column = make(
      "div",
      { class: "level" },
      heading,
      ...groups.map((members) => groupOf(members, isFolded)),
    );
    resized.observe(column);
    return column;
  });
  columns.replaceChildren(arrows, ...levels);
  const count = graph.vertices.size - 1;
  const hint =
    count > 0
      ? "“+” goes one level further from a name; “Next level” from all that are shown."
      : "Only what the source names is known.";
  const unloaded = [...graph.unloaded].join(", ");
  status.classList.toggle("incomplete", unloaded !== "");
  status.textContent = unloaded
    ? `The graph is incomplete: the data of ${unloaded} cannot be loaded. “Next level” tries again.`
    : `${count.toLocaleString("en")} found. ${hint}`;
  nextLevel.disabled = unexpanded().length === 0;
}

/** An arrow into a folded module ends at its title. Those of `pointed` stand out. */
function drawArrows(/** @type {Vertex | undefined} */ pointed = undefined) {
  const origin = columns.getBoundingClientRect();
  const boxOf = (/** @type {Vertex} */ vertex) => {
    const row = rows.get(vertex);
    return (
      (isInSight(vertex) ? row : row?.closest("details")?.firstElementChild)?.getBoundingClientRect() ??
      origin
    );
  };
  const curves = { plain: new Set(), pointed: new Set() };
  for (const to of graph.vertices.values())
    for (const from of to.from) {
      const isPointed = to === pointed || from === pointed;
      // Arrows that do not lead to the right would hide the others.
      if (to.level <= from.level && !isPointed) continue;
      const [start, end] = [boxOf(from), boxOf(to)];
      const [x1, y1] = [start.right - origin.left, start.top + start.height / 2 - origin.top];
      const [x2, y2] = [end.left - origin.left, end.top + end.height / 2 - origin.top];
      curves[isPointed ? "pointed" : "plain"].add(
        `M${x1} ${y1}C${x1 + 40} ${y1} ${x2 - 40} ${y2} ${x2} ${y2}`,
      );
    }
  const paths = Object.entries(curves).map(([kind, all]) => {
    const path = document.createElementNS(SVG, "path");
    path.setAttribute("class", kind);
    path.setAttribute("d", [...all].join(""));
    return path;
  });
  arrows.replaceChildren(...paths);
}
const resized = new ResizeObserver(() => drawArrows());

async function expand(/** @type {Vertex[]} */ vertices) {
  resized.disconnect();
  // One after the other, so that the order does not depend on which data comes first.
  const own = graph;
  for (const vertex of vertices) await own.expand(vertex);
  render();
}

/** @type {(direction: "uses" | "users", root?: {module: Module, anchor: string, name: string}) => Promise<void>} */
function start(direction, root = graph.root) {
  graph = new UsesGraph(root, direction, inStatements.ariaPressed === "true");
  chosen.clear();
  title.textContent = root.name;
  /** @type {Shown} */
  const uses = { module: root.module.name, anchor: root.anchor, name: root.name, direction };
  history.replaceState({ ...history.state, uses }, "");
  for (const [own, choice] of Object.entries(directions)) choice.ariaPressed = String(own === direction);
  return expand([graph.root]);
}

/** It is no modal dialog, since previews must show above it. */
function setOpen(/** @type {boolean} */ isOpen) {
  panel.hidden = !isOpen;
  for (const part of document.querySelectorAll("body > :is(header, nav, aside, .sheet)"))
    part.toggleAttribute("inert", isOpen);
}

function close() {
  setOpen(false);
  document.getElementById(graph.root.anchor)?.focus({ preventScroll: true });
  if (history.state?.uses) history.back();
}

/** @type {(module: Module, anchor: string, name: string) => void} */
function open(module, anchor, name) {
  if (panel.hidden) history.pushState(history.state, "");
  setOpen(true);
  directions.uses.focus();
  start("uses", { module, anchor, name });
}

/** Shows the graph that this place in the history has, or none. One that is still there stays as it was. */
async function followHistory() {
  const modules = await loadModules();
  /** @type {Shown | undefined} */
  const shown = history.state?.uses;
  const module = modules.find(({ name }) => name === shown?.module);
  setOpen(module !== undefined);
  if (!shown || !module) return;
  directions[shown.direction].focus();
  const { anchor, name, direction } = shown;
  if (graph?.root.module !== module || graph.root.anchor !== anchor || graph.direction !== direction)
    start(direction, { module, anchor, name });
}

const onKey = (/** @type {KeyboardEvent} */ { key }) => {
  if (key === "Escape" && !panel.hidden && !document.querySelector("#ui-preview:not([hidden]), dialog[open]"))
    close();
};
document.addEventListener("keydown", onKey, { capture: true });

module.exports = { followHistory, open };
