// Loads what search knows: every name and title, and what each statement mentions.

const { loadModules, loadScript } = require("./data.js");

/** @import { Entry, Module, SymbolList } from "./data.js" */

/**
 * One module; see src/site/data/names.rs and mentions.rs.
 * @typedef {{module: string, names: string, titles: {text: string, id: string}[], mentions: Mentioned}} NamesRecord
 * @typedef {{terms: SymbolList[], foreign: string[], of: number[][]}} Mentioned
 */
/**
 * The terms of every statement in a row, and where each declaration's start. A term is the number
 * of a declaration, or after those, of a `foreign` name.
 * @typedef {{foreign: string[], terms: number[], starts: number[]}} Statements
 */
/** @typedef {{modules: Module[], declarations: Entry[], titles: Entry[], statements: Statements}} Names */

/**
 * Turns each module's own numbering of its terms into one for the whole site.
 * @param {NamesRecord[]} records
 * @param {Map<string, Map<string, number>>} numbers Each declaration's, by its module and anchor.
 * @param {number} count How many declarations there are.
 * @returns {Statements}
 */
function statementsOf(records, numbers, count) {
  /** @type {Statements} The first foreign name stands for any that its module no longer has. */
  const { foreign, terms, starts } = { foreign: [""], terms: [], starts: [0] };
  for (const { mentions } of records) {
    const own = [];
    for (const { module, anchors } of mentions.terms) {
      const known = numbers.get(module);
      for (const anchor of anchors.split(" ")) own.push(known?.get(anchor) ?? count);
    }
    for (const name of mentions.foreign) own.push(count + foreign.push(name) - 1);
    for (const statement of mentions.of) {
      for (const term of statement) terms.push(own[term]);
      starts.push(terms.length);
    }
  }
  return { foreign, terms, starts };
}

/** @returns {Promise<Names>} */
async function loadNames() {
  /** @type {[Module[], {kinds: string[], modules: NamesRecord[]}]} */
  const [modules, data] = await Promise.all([loadModules(), loadScript("rocqfold-names.js")]);
  const byName = new Map(modules.map((module) => [module.name, module]));
  const records = data.modules.filter((record) => byName.has(record.module));
  /** @type {Entry[]} */
  const declarations = [];
  /** @type {Entry[]} */
  const titles = [];
  /** @type {Map<string, Map<string, number>>} */
  const numbers = new Map();
  for (const record of records) {
    const module = /** @type {Module} */ (byName.get(record.module));
    const byAnchor = new Map();
    for (const line of record.names.split("\n").slice(0, -1)) {
      const [name, anchor = name] = line.includes("\t") ? line.slice(1).split("\t") : [line.slice(1)];
      const kind = data.kinds[line.charCodeAt(0) - "a".charCodeAt(0)];
      byAnchor.set(anchor, declarations.push({ name, kind, anchor, module }) - 1);
    }
    numbers.set(record.module, byAnchor);
    for (const { text, id } of record.titles) titles.push({ name: text, kind: "title", anchor: id, module });
  }
  return { modules, declarations, titles, statements: statementsOf(records, numbers, declarations.length) };
}

module.exports = { loadNames };
