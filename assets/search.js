// The search dialog. Its query is in the URL, so that it can be shared.

const { around, make, memory } = require("./common.js");
const { entryHead, loadPreviews, once, urlOf } = require("./data.js");
const { loadNames } = require("./names.js");
const { Finder } = require("./ranking.js");

/** @import { Entry, Module } from "./data.js" */

const PAGE_SIZE = 20;
const TYPING_PAUSE = 150;
const HINT = "A name, or what a statement mentions: several names and symbols, such as “rev ++”.";
const KINDS =
  "definition lemma inductive constructor record class field instance axiom abbreviation notation module tactic title".split(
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
const close = make("button", { type: "button" }, "Close");
const status = make("p", { id: "ui-search-status", role: "status" }, HINT);
const results = make("div", { id: "ui-results", role: "listbox", "aria-label": "Results", tabindex: "-1" });
const dialog = make(
  "dialog",
  { id: "ui-search", "aria-label": "Search" },
  make("div", { class: "search-fields" }, ...Object.values(fields), contextChoice, close),
  status,
  results,
);
document.body.append(dialog);

const loadFinder = once(async () => new Finder(await loadNames()));

const showInUrl = () => {
  const url = new URL(location.href);
  for (const [name, field] of Object.entries(fields)) {
    if (dialog.open && fields.q.value && field.value) url.searchParams.set(name, field.value);
    else url.searchParams.delete(name);
  }
  if (url.href !== location.href) history.replaceState(history.state, "", url);
};

/** @type {WeakMap<Element, Entry>} */
const entryOfRow = new WeakMap();
// A statement loads with its module's previews, so only once its row is in sight.
const inSight = new IntersectionObserver(
  (changes) => {
    for (const { target } of changes.filter((change) => change.isIntersecting)) {
      inSight.unobserve(target);
      showStatement(target);
      if (!target.nextSibling && results.children.length < total) update(results.children.length + PAGE_SIZE);
    }
  },
  { root: results },
);
/** @type {Set<Module>} */
const requested = new Set();
const showStatement = async (/** @type {Element} */ row) => {
  const [entry, statement] = [entryOfRow.get(row), row.querySelector(".statement")];
  if (!entry || !statement) return;
  // Rows that the next keystroke replaces are not worth a download.
  if (!requested.has(entry.module)) await new Promise((done) => setTimeout(done, TYPING_PAUSE));
  if (!row.isConnected) return;
  requested.add(entry.module);
  const module = await loadPreviews(entry.module.page).catch(() => undefined);
  if (!module) return;
  const preview = module.find(entry.anchor);
  if (entry.anchor) statement.innerHTML = preview?.statement ?? "";
  else statement.textContent = module.summary;
  if (withContext.checked && preview?.context)
    statement.before(
      Object.assign(make("pre", { class: "statement context" }), { innerHTML: preview.context }),
    );
};

const rowOf = (/** @type {Entry} */ entry, /** @type {number} */ index) => {
  const attributes = { id: `ui-result-${index}`, href: urlOf(entry), role: "option", tabindex: "-1" };
  const row = make("a", attributes, entryHead(entry.name, entry.kind, entry.anchor ? entry.module.name : ""));
  if (entry.kind !== "title") row.append(make("pre", { class: "statement" }));
  entryOfRow.set(row, entry);
  inSight.observe(row);
  return row;
};

let [selected, total] = [0, 0];
const select = (/** @type {number} */ index) => {
  results.children[selected]?.removeAttribute("aria-selected");
  selected = Math.max(0, Math.min(index, results.children.length - 1));
  const row = results.children[selected];
  row?.setAttribute("aria-selected", "true");
  fields.q.setAttribute("aria-activedescendant", row?.id ?? "");
  return row;
};

/** Shows the first `count` results. With more than a page, those that are there stay. */
const update = async (count = PAGE_SIZE) => {
  const finder = await loadFinder().catch((error) => {
    status.textContent = `Search is not available: ${error.message}.`;
  });
  if (!finder) return;
  const text = fields.q.value.trim();
  const found = text
    ? finder.find({ text, kind: fields.kind.value, module: fields.in.value.trim() }, count)
    : { total: 0, entries: [] };
  if (count === PAGE_SIZE) {
    inSight.disconnect();
    results.replaceChildren();
  }
  const first = results.children.length;
  results.append(...found.entries.slice(first).map((entry, index) => rowOf(entry, first + index)));
  total = found.total;
  results.hidden = total === 0;
  fields.q.setAttribute("aria-expanded", String(total > 0));
  status.textContent = text
    ? `${total === 0 ? "No" : total.toLocaleString("en")} result${total === 1 ? "" : "s"}`
    : HINT;
  if (first === 0) select(0);
  // Changing the URL takes as long as the search, so the results are painted first.
  requestAnimationFrame(() => setTimeout(showInUrl));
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
    await loadFinder().catch(() => undefined);
    setTimeout(() => /** @type {HTMLElement | undefined} */ (results.children[selected])?.click());
  }
});

/** Takes a function that gives what was typed while this script was loading. */
const openSearch = (/** @type {() => string} */ earlyKeys) => {
  // The data loads while the dialog opens. A failure is reported by `update`.
  loadFinder().catch(() => undefined);
  const wanted = new URLSearchParams(location.search);
  if (wanted.has("q"))
    for (const [name, field] of Object.entries(fields)) field.value = wanted.get(name) ?? "";
  if (!dialog.open) dialog.showModal();
  fields.q.focus();
  const typed = earlyKeys();
  if (typed) fields.q.value = typed;
  else fields.q.select();
  update();
};

module.exports = { openSearch };
