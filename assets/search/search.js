// The search dialog. Its query is in the URL, so that it can be shared.

const { around, make, memory } = require("../core/common.js");
const { loadData, once } = require("../data/load.js");
const { loadGuides, loadModules } = require("../data/modules.js");
const { Finder } = require("./finder.js");
const { Catalog } = require("./catalog.js");
const { helpOf } = require("./help.js");
const { rowOf, showStatement } = require("./rows.js");
const { entriesAbout } = require("./subject.js");

/** @import { Found, Query, Result } from "./finder.js" */

const PAGE_SIZE = 20;
/** A search runs for these many milliseconds, and then lets the reader type. */
const SLICE = 15;
const URL_DELAY = 300;
const HINT = "Type a name, a few words or the shape of a statement.";
const KINDS =
  "definition lemma inductive constructor record class structure mixin factory field instance axiom abbreviation notation module tactic title".split(
    " ",
  );

const plain = { autocomplete: "off", autocapitalize: "off", spellcheck: "false" };
const fields = {
  q: make("input", {
    ...plain,
    id: "ui-query",
    type: "text",
    role: "combobox",
    "aria-label": "Search",
    "aria-controls": "ui-results",
    "aria-expanded": "false",
    placeholder: "Search",
  }),
  kind: make(
    "select",
    { id: "ui-kind", "aria-label": "Kind" },
    make("option", { value: "" }, "any kind"),
    ...KINDS.map((kind) => make("option", {}, kind)),
  ),
  in: make("input", {
    ...plain,
    id: "ui-in-module",
    type: "text",
    "aria-label": "In module",
    placeholder: "in module",
  }),
};
const withContext = make("input", { id: "ui-with-context", type: "checkbox" });
withContext.checked = memory.get("search-context") === "shown";
withContext.addEventListener("input", () => memory.set("search-context", withContext.checked ? "shown" : ""));
const contextChoice = make(
  "label",
  { title: "Also show the section's variables and hypotheses" },
  withContext,
  " context",
);
const fullPage = make("button", { type: "button", "aria-pressed": "false" }, "Full page");
const isFullPage = () => fullPage.ariaPressed === "true";
fullPage.addEventListener("click", () => fullPage.setAttribute("aria-pressed", String(!isFullPage())));
const help = make("dl", { id: "ui-search-help" });
const close = make("button", { type: "button" }, "Close");
const status = make("p", { id: "ui-search-status", role: "status" }, HINT);
const results = make("div", { id: "ui-results", role: "listbox", "aria-label": "Results", tabindex: "-1" });
const dialog = make(
  "dialog",
  { id: "ui-search", "aria-label": "Search" },
  make("div", { class: "search-fields" }, ...Object.values(fields), contextChoice, fullPage, close),
  status,
  help,
  results,
);
document.body.append(dialog);

const loadNames = once(async () => {
  const [modules, data] = await Promise.all([loadModules(), loadData("rocqfold-names.js")]);
  const run = (/** @type {string} */ example) => {
    fields.q.value = example;
    fields.q.focus();
    update();
  };
  help.replaceChildren(...helpOf(data.examples, run));
  const catalog = new Catalog(modules, data, await loadGuides());
  return { catalog, finder: new Finder(catalog.entries) };
});
const loadMeanings = once(async () => {
  const loading = ["statements", "prose"].map((part) => loadData(`rocqfold-${part}.js`));
  const [{ catalog, finder }, statements, prose] = await Promise.all([loadNames(), ...loading]);
  finder.learn(catalog.meanings(statements, prose));
  if (finder.meanings) betweenSearches(finder.meanings.statements.prepare());
});

/** Does work that nobody waits for, in short slices, when no search runs and no frame is due. */
function betweenSearches(/** @type {Generator<undefined, void>} */ work) {
  const whenIdle = window.requestIdleCallback ?? setTimeout;
  whenIdle(async () => {
    await searching;
    for (const start = performance.now(); performance.now() - start < SLICE / 3; )
      if (work.next().done) return;
    betweenSearches(work);
  });
}

const showInUrl = () => {
  const url = new URL(location.href);
  for (const [name, field] of Object.entries(fields)) {
    if (dialog.open && fields.q.value && field.value) url.searchParams.set(name, field.value);
    else url.searchParams.delete(name);
  }
  if (dialog.open && fields.q.value && isFullPage()) url.searchParams.set("view", "page");
  else url.searchParams.delete("view");
  if (url.href !== location.href) history.replaceState(history.state, "", url);
};

/** @type {Found | undefined} */
let shown;
/** @type {WeakMap<Element, Result>} */
const resultOfRow = new WeakMap();
const inSight = new IntersectionObserver(
  (changes) => {
    for (const { target } of changes.filter((change) => change.isIntersecting)) {
      inSight.unobserve(target);
      const result = resultOfRow.get(target);
      if (result) showStatement(target, result, withContext.checked);
      if (target.isConnected && !target.nextSibling) showMore();
    }
  },
  { root: results },
);

const showMore = () => {
  const first = results.children.length;
  for (let index = first; shown && index < Math.min(shown.total, first + PAGE_SIZE); index++) {
    const result = shown.at(index);
    const row = results.appendChild(rowOf(result, index));
    resultOfRow.set(row, result);
    inSight.observe(row);
  }
};

let selected = 0;
const select = (/** @type {number} */ index) => {
  results.children[selected]?.removeAttribute("aria-selected");
  selected = Math.max(0, Math.min(index, results.children.length - 1));
  const row = results.children[selected];
  row?.setAttribute("aria-selected", "true");
  fields.q.setAttribute("aria-activedescendant", row?.id ?? "");
  return row;
};

let urlTimer = 0;
const show = (/** @type {Found | undefined} */ found, /** @type {string} */ message) => {
  shown = found;
  inSight.disconnect();
  results.replaceChildren();
  showMore();
  results.hidden = !found?.total;
  help.hidden = fields.q.value.trim() !== "";
  fields.q.setAttribute("aria-expanded", String(!results.hidden));
  status.textContent = message;
  select(0);
  // Changing the URL takes as long as the search, so it waits for a pause in the typing.
  clearTimeout(urlTimer);
  urlTimer = setTimeout(showInUrl, URL_DELAY);
};

/** Counts the changes of the query. A search that a newer one has overtaken stops. */
let changes = 0;
/**
 * @template Value
 * @param {Generator<undefined, Value>} work
 * @param {number} change
 */
const inSlices = async (work, change) => {
  for (let start = performance.now(); change === changes; ) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() - start < SLICE) continue;
    await new Promise((done) => setTimeout(done));
    start = performance.now();
  }
};

const counted = (/** @type {Found} */ { total }) =>
  `${total.toLocaleString("en")} result${total === 1 ? "" : "s"}`;

/** What a search has found, and how it has read the query if not as typed. */
const summaryOf = (/** @type {Found} */ found, /** @type {Query} */ query) => {
  const reason = found.unknown ? `Nothing matches “${found.unknown}”.` : "";
  if (found.total > 0)
    return found.text === query.text
      ? counted(found)
      : `${counted(found)} for “${found.text}”. ${reason}`.trim();
  const isNarrowed = query.kind || query.module;
  return `No results. ${reason || (isNarrowed ? "Try any kind, in any module." : "No declaration has all of it.")}`;
};

const search = async (/** @type {number} */ change) => {
  /** @type {Query} */
  const query = { text: fields.q.value.trim(), kind: fields.kind.value, module: fields.in.value.trim() };
  if (!query.text) return show(undefined, HINT);
  // Words and shapes need all the data, so it loads side by side.
  if (/[\s(]/.test(query.text)) loadMeanings().catch(() => undefined);
  const { catalog, finder } = await loadNames();
  query.about = await entriesAbout(catalog, query.text);
  // Asked now, since the meanings can arrive while a search without them is awaited.
  const isByNameOnly = !finder.meanings;
  let found = await inSlices(finder.find(query), change);
  const isRefined = found?.hasGoodName && !found.isSettled && isByNameOnly;
  if (found && !found.isSettled && isByNameOnly) {
    if (found.hasGoodName) show(found, `${counted(found)} by name; searching on…`);
    else status.textContent = "Searching…";
    await loadMeanings();
    found = await inSlices(finder.find(query), change);
  }
  if (!found) return;
  // The reader may have chosen among the first results meanwhile.
  const chosen = isRefined && selected > 0 ? shown?.at(selected).entry : undefined;
  show(found, summaryOf(found, query));
  if (chosen) select([...results.children].findIndex((row) => resultOfRow.get(row)?.entry === chosen));
};

/** The latest search, until it is shown. */
let searching = Promise.resolve();
const update = () => {
  searching = search(++changes).catch((error) => {
    status.textContent = `Search is not available: ${error.message}.`;
  });
};

const dismiss = () => {
  dialog.close();
  showInUrl();
};
dialog.addEventListener("input", () => update());
dialog.addEventListener("close", showInUrl);
dialog.addEventListener("click", (event) => {
  showInUrl();
  const row = around(event.target, "#ui-results a");
  const staysHere =
    row instanceof HTMLAnchorElement &&
    row.pathname === location.pathname &&
    !event.ctrlKey &&
    !event.metaKey;
  if (event.target === dialog || event.target === close || staysHere) dismiss();
});
dialog.addEventListener("keydown", async (event) => {
  if (!(event.target instanceof HTMLInputElement) || event.isComposing) return;
  if (event.key === "ArrowDown" || event.key === "ArrowUp") {
    event.preventDefault();
    select(selected + (event.key === "ArrowDown" ? 1 : -1))?.scrollIntoView({ block: "nearest" });
  } else if (event.key === "Enter") {
    event.preventDefault();
    // The reader can be quicker than the index.
    await searching;
    setTimeout(() => /** @type {HTMLElement | undefined} */ (results.children[selected])?.click());
  }
});

/** Takes a function that gives what was typed while this script was loading. */
const openSearch = (/** @type {() => string} */ earlyKeys) => {
  // The data loads while the dialog opens. A failure is reported by `update`.
  loadNames().catch(() => undefined);
  const wanted = new URLSearchParams(location.search);
  if (wanted.has("q"))
    for (const [name, field] of Object.entries(fields)) field.value = wanted.get(name) ?? "";
  if (wanted.has("q")) fullPage.ariaPressed = String(wanted.get("view") === "page");
  if (!dialog.open) dialog.showModal();
  fields.q.focus();
  const typed = earlyKeys();
  if (typed) fields.q.value = typed;
  else fields.q.select();
  update();
};

module.exports = { openSearch };
