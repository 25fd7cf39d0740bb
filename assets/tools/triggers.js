// Loads "Statements only", the menu of tools and the list of keys when the reader first wants them.

const { around, memory } = require("../core/common.js");
const { loadFeature } = require("../data/load.js");
const { focusSidebar } = require("../navigation/sidebar.js");
const { toggleContext } = require("../navigation/whereabouts.js");

const load = () => loadFeature("tools");
const button = document.getElementById("ui-statements");
const switchStatements = () => button && load().then(() => require("./statements.js").toggle(button));
const showKeys = () => load().then(() => require("./keys.js").show());
const menu = document.getElementById("ui-tools-open");
const toggleMenu = () => menu && load().then(() => require("./menu.js").toggle());

menu?.addEventListener("click", toggleMenu);
button?.addEventListener("click", switchStatements);
document.getElementById("ui-keys-open")?.addEventListener("click", showKeys);
if (memory.get("statements") === "only") switchStatements();

/** @type {Record<string, () => unknown>} */
const KEYS = { "?": showKeys, c: toggleContext, m: focusSidebar, s: switchStatements, t: toggleMenu };
document.addEventListener("keydown", (event) => {
  const isOthers = event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey;
  if (!isOthers && !around(event.target, "input, select, textarea, dialog")) KEYS[event.key]?.();
});
