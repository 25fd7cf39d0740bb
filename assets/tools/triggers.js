// Loads "Statements only" and the list of keys when the reader first wants them.

const { around, memory } = require("../core/common.js");
const { loadFeature } = require("../data/load.js");
const { focusSidebar } = require("../navigation/sidebar.js");

const load = () => loadFeature("tools");
const button = document.getElementById("ui-statements");
const switchStatements = () => button && load().then(() => require("./statements.js").toggle(button));
const showKeys = () => load().then(() => require("./keys.js").show());

button?.addEventListener("click", switchStatements);
document.getElementById("ui-keys-open")?.addEventListener("click", showKeys);
if (memory.get("statements") === "only") switchStatements();

/** @type {Record<string, () => unknown>} */
const KEYS = { "?": showKeys, m: focusSidebar, s: switchStatements };
document.addEventListener("keydown", (event) => {
  const isOthers = event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey;
  if (!isOthers && !around(event.target, "input, select, textarea, dialog")) KEYS[event.key]?.();
});
