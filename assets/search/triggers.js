// Loads the search when the reader first wants it.

const { around } = require("../core/common.js");
const { loadFeature } = require("../data/load.js");

const search = () => loadFeature("search").then(() => require("./search.js").openSearch(takeEarlyKeys));
/** @type {string | null} What is typed while the search is still loading. */
let earlyKeys = null;
const takeEarlyKeys = () => {
  const typed = earlyKeys ?? "";
  earlyKeys = null;
  return typed;
};
document.getElementById("ui-search-open")?.addEventListener("click", search);
document.addEventListener("keydown", (event) => {
  const withControl = event.ctrlKey || event.metaKey;
  if (earlyKeys !== null && event.key.length === 1 && !withControl) {
    earlyKeys += event.key;
    event.preventDefault();
  } else if (
    withControl ? event.key === "k" : event.key === "/" && !around(event.target, "input, textarea")
  ) {
    event.preventDefault();
    earlyKeys = "";
    search().finally(takeEarlyKeys);
  }
});
if (new URLSearchParams(location.search).has("q")) search();
// A link to a search need not load this page again.
document.addEventListener("click", (event) => {
  const query = around(event.target, "a[href^='?q=']")?.getAttribute("href");
  if (!query || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  history.replaceState(history.state, "", query + location.hash);
  search();
});
