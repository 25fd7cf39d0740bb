// Finds the statements that have all the parts of a query. Only those whose text has the query's
// names and symbols are parsed, and each only once.

const { Grammar, isName } = require("./grammar.js");
const { Fit, lastPartOf, matchOf, partsOf, statementOf } = require("./shapes.js");
const { folded, spellingsOf } = require("./spellings.js");
const { Tier } = require("./tiers.js");

/** @import { Rule } from "./grammar.js" */
/** @import { Entry } from "./catalog.js" */
/** @import { Part, Statement } from "./shapes.js" */
/** @typedef {InstanceType<typeof import("./tiers.js").Matches>} Matches */

const TIER_OF_FIT = [Tier.mainShape, Tier.shape, Tier.mentions];
/** How many statements are looked at between two chances to pause. */
const BATCH = 100;

/** A lemma that is used all over the library counts as a few symbols smaller than it is. */
const handicapOf = (/** @type {number} */ uses) =>
  20 - 2 * Math.min(10, Math.max(0, Math.floor(Math.log2(uses)) - 2));

/** Most statements have a `-` only in their arrows. */
const MINUS = /-(?!>)/;

function hasAny(/** @type {string} */ line, /** @type {string[]} */ needles) {
  for (const needle of needles) if (needle === "-" ? MINUS.test(line) : line.includes(needle)) return true;
  return false;
}

class StatementMatcher {
  /**
   * @param {Entry[]} entries
   * @param {{lines: string[], rules: Rule[]}} statements The lines are those of the first entries.
   */
  constructor(entries, { lines, rules }) {
    this.entries = entries;
    this.lines = lines;
    const declared = entries.filter(({ kind }) => kind === "notation");
    this.grammar = new Grammar([
      ...rules,
      ...declared.map(({ name }) => /** @type {Rule} */ ([name, null, false])),
    ]);
    /** @type {(Statement | undefined)[]} */
    this.parsed = new Array(lines.length).fill(undefined);
    /** The last search of the lines. The next keystroke mostly keeps its needles, or lengthens one. */
    this.narrowed = { needles: /** @type {string[][]} */ ([]), entries: [...lines.keys()] };
    this.everything = this.narrowed;
  }

  /** The entries whose lines have each needle, in one of its spellings. */
  having(/** @type {string[][]} */ needles) {
    const isImplied = (/** @type {string[]} */ old) =>
      needles.some((spellings) => spellings.every((spelling) => hasAny(spelling, old)));
    const before = this.narrowed.needles.every(isImplied) ? this.narrowed : this.everything;
    let { entries } = before;
    for (const spellings of needles)
      if (!before.needles.some((old) => old.join() === spellings.join()))
        entries = entries.filter((entry) => hasAny(this.lines[entry], spellings));
    this.narrowed = { needles, entries };
    return entries;
  }

  statement(/** @type {number} */ entry) {
    this.parsed[entry] ??= statementOf(this.lines[entry], this.grammar);
    return this.parsed[entry];
  }

  /** None if they would fit every statement. */
  partsOf(/** @type {string} */ text) {
    const parts = partsOf(text, this.grammar);
    return parts.some(({ piece, literals }) => piece || literals.length > 0) ? parts : [];
  }

  /**
   * How well a statement has all the shapes, and the terms that matched.
   * @param {number} entry
   * @param {Part[]} shapes
   */
  matchAll(entry, shapes) {
    const found = [];
    for (const part of shapes) {
      const match = matchOf(part, this.statement(entry), part === shapes.at(-1));
      if (!match) return undefined;
      found.push(match);
    }
    // If one shape is the conclusion, the others can only be premises.
    const fits = found.map(({ fit }) => fit);
    const fit = fits.includes(Fit.mentioned) ? Fit.mentioned : Math.min(Fit.within, ...fits);
    return { fit, terms: found.flatMap(({ terms }) => terms), side: found.at(-1)?.side ?? 0 };
  }

  /**
   * It yields now and then, so that typing can go on.
   * @param {Part[]} parts
   * @param {Matches} matches
   */
  *match(parts, matches) {
    const shapes = parts.filter(({ piece }) => piece === undefined);
    const pieces = parts.flatMap(({ piece }) => (piece === undefined ? [] : [folded(piece)]));
    const literals = shapes.flatMap((part) => part.literals).sort((a, b) => b.length - a.length);
    // Of `[ seq` the word is looked for.
    const needles = literals.map((head) =>
      spellingsOf(isName(head) ? lastPartOf(head) : head.replace(/^. /, "")),
    );
    let seen = 0;
    for (const entry of parts.length > 0 ? this.having(needles) : []) {
      const { name, isClaim, uses } = this.entries[entry];
      if (!pieces.every((piece) => folded(name).includes(piece))) continue;
      if (++seen % BATCH === 0) yield;
      const found = this.matchAll(entry, shapes);
      if (!found) continue;
      // What claims something comes before a definition that fits as well.
      const tier = TIER_OF_FIT[isClaim ? found.fit : Math.max(found.fit, Fit.within)];
      const size = shapes.length > 0 ? this.statement(entry).size + 2 * found.side : name.length;
      matches.add(entry, tier, size + handicapOf(uses) + (isClaim ? 0 : 500));
    }
  }

  /**
   * Adds the entries that are known to be about what is asked for, whatever their text.
   * @param {number[]} about
   * @param {Matches} matches
   */
  addKnown(about, matches) {
    for (const entry of about) {
      const { isClaim, uses } = this.entries[entry];
      const size = this.statement(entry).size + handicapOf(uses);
      matches.add(entry, isClaim ? Tier.mainShape : Tier.shape, size + (isClaim ? 0 : 500));
    }
  }

  /** Parses ahead of the queries, which are then quick. */
  *prepare() {
    for (let entry = 0; entry < this.lines.length; entry++) {
      this.statement(entry);
      if (entry % BATCH === 0) yield;
    }
  }

  /** Where an entry's line matches, as pairs of positions. */
  placesIn(/** @type {number} */ entry, /** @type {Part[]} */ parts) {
    const shapes = parts.filter(({ piece }) => piece === undefined);
    const found = entry < this.lines.length ? this.matchAll(entry, shapes) : undefined;
    return found?.terms.map(({ start, end }) => [start, end]) ?? [];
  }
}

module.exports = { StatementMatcher };
