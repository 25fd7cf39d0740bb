// The statements about one subject, which is a name together with its notations. Their text cannot
// tell `Q` from a variable, or one `+` from another, so the references that Rocq recorded decide.

const { decoded } = require("../core/common.js");
const { loadPreviews } = require("../data/previews.js");

/** @typedef {InstanceType<typeof import("./catalog.js").Catalog>} Catalog */

/** How many declarations of one name are asked about. Each costs a download. */
const MOST_NAMESAKES = 6;
const MOST_NOTATIONS = 24;
/** The roles of a user up to this one are in its statement. */
const IN_STATEMENT = 1;

/** The entries that `(name)` or `(_ + _)` names, the most used first. */
function namedBy(/** @type {Catalog} */ { entries, declarations }, /** @type {string} */ query) {
  const name = query.match(/^\((.+)\)$/)?.[1].trim();
  if (!name) return [];
  const ending = `.${name}`;
  const all = [...entries.keys()].slice(0, declarations);
  const exact = all.filter((at) => entries[at].name === name);
  const named = exact.length > 0 ? exact : all.filter((at) => entries[at].name.endsWith(ending));
  return named.sort((a, b) => entries[b].uses - entries[a].uses).slice(0, MOST_NAMESAKES);
}

/**
 * The entries whose statements use the subject that a query names, if it names one.
 * @param {Catalog} catalog
 * @param {string} query
 * @returns {Promise<number[]>}
 */
async function entriesAbout(catalog, query) {
  const { entries } = catalog;
  const previewOf = async (/** @type {number} */ at) =>
    (await loadPreviews(entries[at].module.page).catch(() => undefined))?.find(entries[at].anchor);
  const usersOf = async (/** @type {number} */ at) =>
    ((await previewOf(at))?.users() ?? [])
      .filter(({ role }) => role <= IN_STATEMENT)
      .flatMap(({ module, anchor }) => catalog.placeOf(module, anchor) ?? []);
  const isNotation = (/** @type {number} */ at) => entries[at].kind === "notation";
  /** What a notation stands for, or else the entry itself. */
  const meaningOf = async (/** @type {number} */ at) => {
    const [page, anchor] = ((isNotation(at) && (await previewOf(at))?.meaning) || "").split("#");
    const module = [...catalog.modules.values()].find((known) => known.module.page === page)?.module;
    return (anchor ? catalog.placeOf((module ?? entries[at].module).name, decoded(anchor)) : at) ?? at;
  };

  const named = namedBy(catalog, query);
  const names = new Set(await Promise.all(named.map(meaningOf)));
  const direct = (await Promise.all([...new Set([...named, ...names])].map(usersOf))).flat();
  const candidates = direct.filter(isNotation).sort((a, b) => entries[b].uses - entries[a].uses);
  const throughNotation = async (/** @type {number} */ at) =>
    names.has(await meaningOf(at)) ? usersOf(at) : [];
  const indirect = await Promise.all(candidates.slice(0, MOST_NOTATIONS).map(throughNotation));
  return [...new Set([...direct, ...indirect.flat()])];
}

module.exports = { entriesAbout };
