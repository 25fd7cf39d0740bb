// Answers a query from names, statements and documentation. It knows nothing of the page.

const { isName } = require("./grammar.js");
const { NameMatcher } = require("./name-matches.js");
const { placesIn, ProseMatcher } = require("./prose-matches.js");
const { StatementMatcher } = require("./statement-matches.js");
const { Matches, Tier } = require("./tiers.js");

/** @import { Entry, Meanings } from "./catalog.js" */
/** @typedef {{text: string, kind: string, module: string}} Query */
/** @typedef {{text: string, places: number[][]}} Marked A text, and pairs of positions in it. */
/** @typedef {{entry: Entry, statement?: Marked, passage?: Marked}} Result */
/**
 * `isSettled` says that a name was hit exactly, and `hasGoodName` that one was hit well.
 * @typedef {{total: number, at: (place: number) => Result, isSettled: boolean, hasGoodName: boolean}} Found
 */

const LONGEST_QUERY = 400;

class Finder {
  /** @param {Entry[]} entries */
  constructor(entries) {
    this.entries = entries;
    this.names = new NameMatcher(entries);
    /** @type {{statements: InstanceType<typeof StatementMatcher>, prose: InstanceType<typeof ProseMatcher>} | undefined} */
    this.meanings = undefined;
    /** @type {{key: string, found: Found} | undefined} */
    this.last = undefined;
  }

  /** Until this is called, only names are searched. */
  learn(/** @type {Meanings} */ { statements, passages }) {
    this.last = undefined;
    this.meanings = {
      statements: new StatementMatcher(this.entries, statements),
      prose: new ProseMatcher(this.entries, passages),
    };
  }

  /**
   * It yields now and then, so that typing can go on.
   * @param {Query} query
   * @returns {Generator<undefined, Found>}
   */
  *find(query) {
    // A blank after the last word changes nothing.
    const key = JSON.stringify(query);
    if (this.last?.key !== key) this.last = { key, found: yield* this.findAnew(query) };
    return this.last.found;
  }

  /**
   * @param {Query} query
   * @returns {Generator<undefined, Found>}
   */
  *findAnew({ text: typed, kind, module }) {
    const { entries } = this;
    const text = typed.slice(0, LONGEST_QUERY).trim();
    const place = module.toLowerCase();
    const isWanted = (/** @type {number} */ index) =>
      (!kind || entries[index].kind === kind) &&
      (!place || entries[index].module.name.toLowerCase().includes(place));
    const matches = new Matches(entries.length);
    this.names.match(text, matches);
    const best = matches.bestTier(isWanted);
    // A letter or two are the start of a name.
    const isSettled = isName(text) && (best === Tier.exact || (text.length < 3 && best < Infinity));

    const meanings = isSettled ? undefined : this.meanings;
    const passages = meanings?.prose.match(text, this.names.lower, matches);
    // With one word, a name that has it matters more than a statement that does.
    const parts =
      meanings && !(isName(text) && best <= Tier.substring) ? meanings.statements.partsOf(text) : [];
    if (meanings) yield* meanings.statements.match(parts, matches);

    const ranked = matches.ranked(entries, isWanted);
    /** @returns {Result} */
    const at = (/** @type {number} */ rank) => {
      const index = ranked[rank];
      const [line, passage] = [meanings?.statements.lines[index], passages?.get(index)];
      return {
        entry: entries[index],
        statement: line
          ? { text: line, places: meanings?.statements.placesIn(index, parts) ?? [] }
          : undefined,
        passage: passage ? { text: passage, places: placesIn(passage, text) } : undefined,
      };
    };
    return { total: ranked.length, at, isSettled, hasGoodName: best <= Tier.start };
  }

  /**
   * The first name, word or part of a query that finds nothing on its own.
   * @param {string} text
   * @returns {Generator<undefined, string | undefined>}
   */
  *blame(text) {
    const parts = this.meanings?.statements.partsOf(text.slice(0, LONGEST_QUERY)) ?? [];
    const isWords = parts.length === 1 && parts[0].isPlain;
    const names = parts.flatMap(({ literals }) => literals.filter((head) => isWords || isName(head)));
    const trials = [
      ...names.map((name) => ({ shown: name, text: isWords ? name : `(${name})` })),
      ...parts.map((part) => ({ shown: part.text, text: part.text })),
    ];
    for (const trial of trials) {
      if ((yield* this.find({ text: trial.text, kind: "", module: "" })).total === 0) return trial.shown;
      yield;
    }
  }
}

module.exports = { Finder };
