// Finds entries by the words of their documentation, and of the title above them.

const { folded } = require("./spellings.js");
const { Tier } = require("./tiers.js");

/** @import { Entry, Passage } from "./catalog.js" */
/** @typedef {InstanceType<typeof import("./tiers.js").Matches>} Matches */

const SMALL_WORDS = new Set(
  "a an and are as at be by for from in is it its of on or that the to with".split(" "),
);
/** Each needs a bit. */
const MOST_WORDS = 12;

/** What the forms of a word share: "rotated", "rotation" and "rotates" all start with `rotat`. */
function stemOf(/** @type {string} */ word) {
  const stem = word.replace(/(ices|ions?|ing|ies|ity|ed|es|ly|[esxy])$/, "");
  return stem.length >= 4 ? stem : word.replace(/(?<=...)s$/, "");
}

/** None if the text has symbols, since it is code then. */
function stemsOf(/** @type {string} */ text) {
  const words = /^[\p{L}\p{N}\s'’-]+$/u.test(text) ? (folded(text).match(/[\p{L}\p{N}]{2,}/gu) ?? []) : [];
  return words
    .filter((word) => !SMALL_WORDS.has(word))
    .slice(0, MOST_WORDS)
    .map(stemOf);
}

const atWordStart = (/** @type {string} */ pattern, flags = "") =>
  new RegExp(`(?<![a-z0-9])${pattern}`, flags);

class ProseMatcher {
  /**
   * @param {Entry[]} entries
   * @param {Passage[]} passages
   */
  constructor(entries, passages) {
    this.entries = entries;
    this.passages = passages;
    this.lower = passages.map(({ text }) => folded(text));
  }

  /**
   * Gives, for each entry that it finds, the passage that matched.
   * @type {(text: string, names: string[], matches: Matches) => Map<number, string>}
   */
  match(text, names, matches) {
    const stems = stemsOf(text);
    const found = new Map();
    if (stems.length === 0) return found;
    const patterns = stems.map((stem) => atWordStart(stem));
    const all = 2 ** stems.length - 1;
    const wordsIn = (/** @type {string} */ lower) => {
      let bits = 0;
      for (let at = 0; at < stems.length; at++)
        if (lower.includes(stems[at]) && patterns[at].test(lower)) bits |= 1 << at;
      return bits;
    };
    const phrase = atWordStart(stems.join(`\\w*(?:\\W+(?:${[...SMALL_WORDS].join("|")}|\\w))*\\W+`));
    const around = new Int32Array(this.entries.length);

    this.passages.forEach(({ text: passage, about, isTitle }, index) => {
      const lower = this.lower[index];
      const bits = wordsIn(lower);
      if (bits === 0) return;
      // A passage is about what it says first. In a header that comes after the `==`.
      const at = bits === all && !isTitle ? lower.search(phrase) : -1;
      const distance = Math.max(0, at - Math.max(0, lower.search(/ (==|<=>|<->|:=) /)));
      const size = Math.round(distance / 6 + lower.length / 40);
      for (const entry of about) {
        around[entry] |= bits;
        if (!found.has(entry) || !isTitle) found.set(entry, passage);
        // What a notation stands for comes before the notation.
        const own = 2 * size + Number(this.entries[entry].kind === "notation");
        if (at >= 0 && stems.length > 1) matches.add(entry, Tier.phrase, own);
        else if (bits === all && !isTitle) matches.add(entry, Tier.proseWords, own);
      }
    });
    for (const entry of found.keys()) {
      if (
        (around[entry] | wordsIn(`${names[entry]} ${this.entries[entry].module.name.toLowerCase()}`)) ===
        all
      )
        matches.add(entry, Tier.proseAround, 0);
      else found.delete(entry);
    }
    return found;
  }
}

/** Where the words of a query stand in a passage, as pairs of positions. */
function placesIn(/** @type {string} */ passage, /** @type {string} */ text) {
  const stems = stemsOf(text);
  const words = [...passage.matchAll(/[\p{L}\p{N}]+/gu)];
  const matching = words.filter(([word]) => stems.some((stem) => folded(word).startsWith(stem)));
  return matching.map((word) => [word.index, word.index + word[0].length]);
}

module.exports = { placesIn, ProseMatcher };
