// The list of keys.

const { make } = require("../core/common.js");

const KEYS = {
  "/": "Search; Ctrl-K too",
  m: "Go to the modules in the sidebar",
  s: "Show statements only, or everything",
  t: "Show the page's tools, such as “Expand all”",
  c: "Open or close the context",
  Enter: "On “Proof.”, unfold or fold it",
  "↓": "On a name, enter its preview",
  "→ ←": "With goals open, the next or the previous step; j and k too",
  b: "With goals open, those before the step",
  Escape: "Close what is open",
  "?": "This list",
};

const rows = Object.entries(KEYS).flatMap(([key, does]) => [
  make("dt", {}, make("kbd", {}, key)),
  make("dd", {}, does),
]);
const close = make("form", { method: "dialog" }, make("button", {}, "Close"));
const dialog = make("dialog", { id: "ui-keys", "aria-label": "Keys" }, make("dl", {}, ...rows), close);
document.body.append(dialog);

module.exports = { show: () => dialog.open || dialog.showModal() };
