// What a reader can do from a preview: search, open the graph of uses, and copy.

const { make } = require("../core/common.js");
const { loadFeature } = require("../data/load.js");
const { urlOf } = require("../data/modules.js");

/** @import { Module } from "../data/modules.js" */
/** @import { Preview } from "../data/previews.js" */

/** A site that is served over plain http has no `navigator.clipboard`. */
async function copy(/** @type {string} */ text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  const put = (/** @type {ClipboardEvent} */ event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  addEventListener("copy", put, { once: true });
  document.execCommand("copy");
}

function copier(/** @type {string} */ what, /** @type {string} */ text) {
  const button = make("button", { type: "button", title: text, "aria-live": "polite" }, `Copy the ${what}`);
  button.addEventListener("click", async () => {
    button.textContent = await copy(text).then(
      () => `Copied the ${what}`,
      () => "Cannot copy here",
    );
  });
  return button;
}

function requireLine(/** @type {Module} */ { name }) {
  const [library, ...rest] = name.split(".");
  return rest.length > 0 ? `From ${library} Require Import ${rest.join(".")}.` : `Require Import ${library}.`;
}

/** @type {(module: Module, preview: Preview) => HTMLElement} */
function actionsOf(module, preview) {
  const { anchor, kind } = preview;
  const name = preview.shortName || preview.name;
  // An instance without a name has words in its place.
  const isLabel = kind !== "notation" && name.includes(" ");
  const actions = [];
  if (!isLabel && !/^(module|tactic|Ltac2|rewrite rule|section|variable)/.test(kind)) {
    // Parentheses make a subject of a name, so that statements are searched.
    actions.push(make("a", { href: `?q=${encodeURIComponent(`(${name})`)}` }, "Lemmas about this"));
  }
  if (!/^(section|variable)/.test(kind)) {
    const graph = make("button", { type: "button", class: "leaves" }, "Graph of uses");
    graph.addEventListener("click", () =>
      loadFeature("uses").then(() => require("../uses/panel.js").open(module, anchor, name)),
    );
    actions.push(graph);
  }
  const link = urlOf({ ...preview, module });
  if (!isLabel) actions.push(copier("name", name));
  actions.push(copier("Require line", requireLine(module)));
  if (link) actions.push(copier("link", new URL(link, location.href).href));
  return make("p", { class: "actions" }, ...actions);
}

module.exports = { actionsOf };
