// Answers a query from names, statements and documentation. It knows nothing of the page.

const { isName } = require("./grammar.js");
const { NameMatcher } = require("./name-matches.js");
const { placesIn, ProseMatcher } = require("./prose-matches.js");
const { readingsOf, without, withoutGenericWords } = require("./readings.js");
const { StatementMatcher } = require("./statement-matches.js");
const { Matches, Tier } = require("./tiers.js");

/** @import { Entry, Meanings } from "./catalog.js" */
/** @typedef {{text: string, kind: string, module: string, about?: number[]}} Query `about` has entries that fit for sure. */
/** @typedef {{text: string, places: number[][]}} Marked A text, and pairs of positions in it. */
/** @typedef {{entry: Entry, statement?: Marked, passage?: Marked}} Result */
/**
 * `isSettled` says that a name was hit exactly, `hasGoodName` that one was hit well, and `isGuess` that
 * nothing was. `text` is the query as it was read, and `unknown` a word of it that nothing has.
 * @typedef {{total: number, at: (place: number) => Result, isSettled: boolean, hasGoodName: boolean,
 *   isGuess: boolean, text: string, unknown?: string}} Found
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
    if (this.last?.key !== key) this.last = { key, found: yield* this.findAnyReading(query) };
    return this.last.found;
  }

  /**
   * The results of the first reading that has good ones; else of the first that has any.
   * @param {Query} query
   * @returns {Generator<undefined, Found>}
   */
  *findAnyReading(query) {
    const typed = query.text.slice(0, LONGEST_QUERY).trim();
    const all = [];
    for (const text of readingsOf(typed, (name) => this.names.isDeclared(name))) {
      const found = yield* this.findAsRead({ ...query, text });
      if (!found.isGuess) return found;
      all.push(found);
    }
    const [first] = all;
    const some = all.find(({ total }) => total > 0);
    if (some || !this.meanings) return some ?? first;
    const unknown = yield* this.blame(first.text);
    const rest = unknown ? without(first.text, unknown) : first.text;
    return { ...(rest === first.text ? first : yield* this.findAsRead({ ...query, text: rest })), unknown };
  }

  /** `Lagrange` is what "lagrange theorem" asks for, whatever else has both words. */
  matchWithoutGenericWords(/** @type {string} */ text, /** @type {InstanceType<typeof Matches>} */ matches) {
    const rest = withoutGenericWords(text);
    if (rest === text) return;
    const own = new Matches(this.entries.length);
    this.names.match(rest, own);
    this.entries.forEach(({ isClaim }, index) => {
      const tier = own.tierOf(index);
      if (tier <= Tier.allOfIt) matches.add(index, Tier.start, tier + (isClaim ? 0 : 10));
    });
  }

  /**
   * @param {Query} query
   * @returns {Generator<undefined, Found>}
   */
  *findAsRead({ text, kind, module, about = [] }) {
    const { entries } = this;
    const place = module.toLowerCase();
    const isWanted = (/** @type {number} */ index) =>
      (!kind || entries[index].kind === kind) &&
      (!place || entries[index].module.name.toLowerCase().includes(place));
    const matches = new Matches(entries.length);
    this.names.match(text, matches);
    this.matchWithoutGenericWords(text, matches);
    const best = matches.bestTier(isWanted);
    // A letter or two are the start of a name.
    const isSettled = isName(text) && (best === Tier.exact || (text.length < 3 && best < Infinity));

    const meanings = isSettled ? undefined : this.meanings;
    const passages = meanings?.prose.match(text, this.names.lower, matches);
    // With one word, a name that has it matters more than a statement that does.
    const parts =
      meanings && !(isName(text) && best <= Tier.substring) ? meanings.statements.partsOf(text) : [];
    // In most statements a letter is a variable.
    const isLetter = about.length > 0 && /^\(\p{L}\)$/u.test(text);
    if (meanings && !isLetter) yield* meanings.statements.match(parts, matches);
    meanings?.statements.addKnown(about, matches);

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
    const isGuess = matches.bestTier(isWanted) >= Tier.shortenedWords;
    return { total: ranked.length, at, isSettled, hasGoodName: best <= Tier.start, isGuess, text };
  }

  /**
   * The first name, word or part of a query that finds nothing on its own.
   * @param {string} text
   * @returns {Generator<undefined, string | undefined>}
   */
  *blame(text) {
    const parts = this.meanings?.statements.partsOf(text) ?? [];
    const isWords = parts.length === 1 && parts[0].isPlain;
    const names = parts.flatMap(({ literals }) => literals.filter((head) => isWords || isName(head)));
    const trials = [
      ...names.map((name) => ({ shown: name, text: isWords ? name : `(${name})` })),
      ...parts.map((part) => ({ shown: part.text, text: part.text })),
    ];
    for (const trial of trials) {
      const found = yield* this.findAsRead({ text: trial.text, kind: "", module: "" });
      if (found.total === 0 || (found.isGuess && names.length > 1)) return trial.shown;
      yield;
    }
  }
}

module.exports = { Finder };
