// Finds the entries that answer a query, best first. A lower score is better.

const { lastPartOf, Mentions, symbolsOf } = require("./mentions.js");

/** @import { Names } from "./names.js" */

/** @typedef {{text: string, kind: string, module: string}} Query */

const Score = {
  exact: 0,
  otherCase: 1,
  symbol: 2,
  prefix: 3,
  mentions: 4,
  substring: 5,
  words: 6,
  typo: 7,
  scattered: 8,
  mentionsOne: 9,
};

/** Whether one insertion, deletion, change or swap of letters turns `a` into `b`. */
function isOneTypo(/** @type {string} */ a, /** @type {string} */ b) {
  if (Math.abs(a.length - b.length) > 1) return false;
  if (a[0] !== b[0] && a.at(-1) !== b.at(-1)) return false;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const restIsSame = (/** @type {number} */ inA, /** @type {number} */ inB) =>
    a.slice(at + inA) === b.slice(at + inB);
  return (
    restIsSame(1, 1) ||
    restIsSame(1, 0) ||
    restIsSame(0, 1) ||
    (a[at] === b[at + 1] && a[at + 1] === b[at] && restIsSame(2, 2))
  );
}

/** Whether the letters of `word` stand in `name` in order. */
function isScattered(/** @type {string} */ word, /** @type {string} */ name) {
  let at = 0;
  for (const letter of word) {
    at = name.indexOf(letter, at) + 1;
    if (at === 0) return false;
  }
  return true;
}

/** A bit for each letter that a text has, to rule out most names at a glance. */
function lettersOf(/** @type {string} */ text) {
  let bits = 0;
  for (let at = 0; at < text.length; at++) bits |= 1 << (text.charCodeAt(at) & 31);
  return bits;
}

/** The least `count` of many numbers, in order, without sorting them all. */
function least(/** @type {number[]} */ numbers, /** @type {number} */ count) {
  /** @type {number[]} */
  const kept = [];
  const trim = () => kept.sort((a, b) => a - b).splice(count);
  let bound = Infinity;
  for (let at = 0; at < numbers.length; at++) {
    if (numbers[at] < bound && kept.push(numbers[at]) > 2 * count) [bound] = trim();
  }
  trim();
  return kept;
}

class Finder {
  /** @param {Names} names */
  constructor({ modules, declarations, titles, statements }) {
    const files = modules.map((module) => ({ name: module.name, kind: "module", anchor: "", module }));
    this.entries = declarations.concat(files, titles);
    this.mentions = new Mentions(declarations, statements);
    /** @type {string[]} What a name is matched by: its last part, or all of a notation or a title. */
    this.lower = [];
    this.letters = new Int32Array(this.entries.length);
    /** Of equal matches the shortest comes first, and declarations before titles. */
    this.ties = new Int32Array(this.entries.length);
    /** @type {({keys: string[], squeezed: string} | null)[]} A notation's symbols, and itself without blanks. */
    this.notations = [];
    this.entries.forEach(({ name, kind, anchor }, index) => {
      const isNotation = kind === "notation";
      const short = isNotation || kind === "title" ? name : lastPartOf(name);
      this.lower.push(short.toLowerCase());
      this.letters[index] = lettersOf(this.lower[index]);
      this.ties[index] =
        Math.min(anchor ? name.length : short.length + 1, 255) + (kind === "title" ? 256 : 0);
      this.notations.push(isNotation ? { keys: symbolsOf(name), squeezed: name.replaceAll(" ", "") } : null);
    });
  }

  /** Gives a function that scores an entry by its name alone, or gives Infinity. */
  nameScorer(/** @type {string} */ text, /** @type {string[]} */ words) {
    const lower = text.toLowerCase();
    const lowerWords = words.map((word) => word.toLowerCase());
    const dot = /^[\p{L}_][\p{L}\p{N}_'.]*$/u.test(text) ? lower.lastIndexOf(".") : -1;
    const [qualifier, word, asTyped] = [lower.slice(0, dot + 1), lower.slice(dot + 1), text.slice(dot + 1)];
    const isFuzzy = word.length >= 3 && !word.includes(" ");
    const squeezed = text.replaceAll(" ", "");
    const symbols = words.join("");
    const letters = lettersOf(dot < 0 ? symbols.toLowerCase() : word);
    return (/** @type {number} */ index) => {
      // A typo can explain one missing letter, and nothing can explain two.
      const missing = letters & ~this.letters[index];
      if (isFuzzy ? missing & (missing - 1) : missing) return Infinity;
      const name = this.lower[index];
      const entry = this.entries[index];
      const notation = this.notations[index];
      if (notation) {
        const { keys } = notation;
        if (notation.squeezed === squeezed) return Score.exact;
        if (symbols.startsWith(keys[0]) && keys.join("") === symbols) return Score.symbol;
        if (words.length > 0 && words.every((part) => keys.includes(part))) return Score.substring;
        return name.includes(lower) ? Score.words : Infinity;
      }
      let score = Infinity;
      if (missing) score = isOneTypo(word, name) ? Score.typo : Infinity;
      else if (name === word) score = entry.name.endsWith(asTyped) ? Score.exact : Score.otherCase;
      else if (name.startsWith(word)) score = Score.prefix;
      else if (name.includes(word)) score = Score.substring;
      else if (words.length > 1 && lowerWords.every((part) => name.includes(part))) score = Score.words;
      else if (isFuzzy && isOneTypo(word, name)) score = Score.typo;
      else if (isFuzzy && entry.kind !== "title" && isScattered(word, name)) score = Score.scattered;
      if (!qualifier || score === Infinity) return score;
      const path = `.${entry.anchor ? `${entry.module.name}.` : ""}${entry.name}`
        .toLowerCase()
        .slice(0, -name.length);
      if (path.endsWith(`.${qualifier}`)) return score;
      return path.includes(`.${qualifier}`) ? score + 0.5 : Infinity;
    };
  }

  /**
   * @param {Query} query
   * @param {number} most
   */
  find({ text, kind, module }, most) {
    // Beyond a dozen words nothing is gained, and each needs a bit.
    const words = text
      .split(/\s+/)
      .filter((word) => word && word !== "_")
      .slice(0, 12);
    const lowerWords = words.map((word) => word.toLowerCase());
    const byName = this.nameScorer(text, words);
    const sizes = this.mentions.sizesOfMatches(words);
    const byMention = words.length > 1 ? Score.mentions : Score.mentionsOne;
    const place = module.toLowerCase();
    /** @type {number[]} Each packs the score, the ties' order and the entry, to sort as numbers. */
    const hits = [];
    for (let index = 0; index < this.entries.length; index++) {
      let score = byName(index);
      const size = index < sizes.length ? sizes[index] : 0;
      if (score === Infinity && size === 0) continue;
      const entry = this.entries[index];
      if ((kind && entry.kind !== kind) || (place && !entry.module.name.toLowerCase().includes(place)))
        continue;
      let tie = this.ties[index];
      if (score > byMention && size > 0) {
        // The statement that is most about the words: a lemma, that mentions little else.
        let unnamed = 0;
        for (const word of lowerWords) if (!this.lower[index].includes(word)) unnamed++;
        tie =
          (entry.kind === "lemma" ? 0 : 2 ** 16) +
          Math.min(size, 63) * 2 ** 10 +
          unnamed * 64 +
          Math.min(tie, 63);
        score = byMention;
      }
      hits.push((score * 2 * 2 ** 17 + tie) * 2 ** 24 + index);
    }
    return { total: hits.length, entries: least(hits, most).map((hit) => this.entries[hit % 2 ** 24]) };
  }
}

module.exports = { Finder };
