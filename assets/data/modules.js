// Loads the list of the site's modules and guides, and makes links to them; see src/site/data/modules.rs.

const { decoded, make } = require("../core/common.js");
const { loadData, once } = require("./load.js");

/**
 * `page` is its page's URL as if this site had it. Of a module that `isInstalled`, `url` may be
 * another site's, or empty.
 * @typedef {{name: string, page: string, url: string, isInstalled: boolean}} Module
 */
/**
 * A place in a module's page. If that page is another site's, the place may have no anchor there.
 * @typedef {{module: Module, anchor: string, isUnanchored?: boolean}} Place
 */

/**
 * A module has the parts shared with the name before, the rest, its file and its URL.
 * @type {() => Promise<([number, string, string?, string?] | {title?: string, result?: string, file: string})[]>}
 */
const loadRows = once(() => loadData("rocqfold-modules.js"));

/** The guides, as modules whose names are their titles. */
const loadGuides = once(async () =>
  (await loadRows()).flatMap((row) => {
    if (Array.isArray(row) || row.title === undefined) return [];
    const page = encodeURIComponent(row.file);
    return [{ name: row.title, page, url: page, isInstalled: false }];
  }),
);

const loadModules = once(async () => {
  const rows = (await loadRows()).filter((row) => Array.isArray(row));
  /** @type {string[]} */
  let parts = [];
  return rows.map(([shared, rest, file, url]) => {
    parts = [...parts.slice(0, shared), ...rest.split(".")];
    const name = parts.join(".");
    const page = encodeURIComponent(file ?? `${name}.html`);
    return { name, page, url: url ?? page, isInstalled: url !== undefined };
  });
});

/** The URL of the page that audits a declaration, if there is one. */
async function auditOf(/** @type {Module} */ module, /** @type {string} */ anchor) {
  const key = `${decoded(module.page)}#${anchor}`;
  for (const row of await loadRows())
    if (!Array.isArray(row) && decoded(row.result ?? "") === key) return encodeURIComponent(row.file);
  return "";
}

/** Whether this page is the module's. */
const isCurrent = (/** @type {Module} */ { name }) => name === document.body.dataset.module;

/** Whether this site has the module's page. */
const isHere = (/** @type {Module} */ { page, url }) => decoded(page) === decoded(url);

/** Gives the URL of a place, or nothing if there is no page. */
function urlOf(/** @type {Place} */ { module, anchor, isUnanchored }) {
  return anchor && module.url && !isUnanchored ? `${module.url}#${encodeURI(anchor)}` : module.url;
}

/** @type {(entry: Place, text: string) => HTMLAnchorElement} */
function linkTo(entry, text) {
  const link = make("a", {}, text);
  if (urlOf(entry)) link.href = urlOf(entry);
  if (!isHere(entry.module)) link.dataset.preview = `${entry.module.page}#${encodeURI(entry.anchor)}`;
  return link;
}

/**
 * The first line of a preview or a search result.
 * @param {Node | string} name
 * @param {string} kind
 * @param {string} module
 */
function entryHead(name, kind, module) {
  const parts = Object.entries({ name, kind, module }).map(([part, text]) =>
    make("span", { class: `entry-${part}` }, text),
  );
  return make("div", { class: "entry-head" }, ...parts);
}

module.exports = { auditOf, entryHead, isCurrent, isHere, linkTo, loadGuides, loadModules, urlOf };
