// Finds entries by their names: whole, in part, by their words, or with a typo; and notations by their symbols.

const { isName } = require("./grammar.js");
const { lastPartOf } = require("./shapes.js");
const { canonical, folded } = require("./spellings.js");
const { Tier } = require("./tiers.js");

/** @import { Entry } from "./catalog.js" */
/** @typedef {InstanceType<typeof import("./tiers.js").Matches>} Matches */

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

/** `Forall2_cons` has `forall`, `2` and `cons`; `isMeasure` has `is` and `measure`. */
const wordsOf = (/** @type {string} */ name) =>
  (name.match(/\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{N}+|\p{Lo}+/gu) ?? []).map(folded);
const symbolsOf = (/** @type {string} */ text) =>
  text
    .split(/\s+/)
    .filter((part) => part && part !== "_")
    .map(canonical);

/**
 * Cuts the entries where their path changes. That of `Trees.insert` in `Lib.Tree` is `.lib.tree.trees.`.
 * @param {Entry[]} entries
 * @param {string[]} short The names without their paths. One that is empty joins any stretch.
 */
function stretchesOf(entries, short) {
  /** @type {{path: string, start: number, end: number}[]} */
  const stretches = [];
  let [lastFile, lastInner] = ["", "?"];
  entries.forEach(({ name, anchor, module }, index) => {
    if (short[index] === "") return;
    const file = anchor ? module.name : "";
    const inner = name.slice(0, -short[index].length);
    if (file !== lastFile || inner !== lastInner) {
      [lastFile, lastInner] = [file, inner];
      stretches.push({ path: folded(file ? `.${file}.${inner}` : `.${inner}`), start: index, end: index });
    }
    stretches[stretches.length - 1].end = index + 1;
  });
  return stretches;
}

class NameMatcher {
  /** @param {Entry[]} entries */
  constructor(entries) {
    this.entries = entries;
    /** What each is matched by: a name's last part, or all of a title or of `rat is a fieldType`. */
    this.short = entries.map(({ name, kind }) =>
      kind === "notation" ? "" : kind === "title" || name.includes(" ") ? name : lastPartOf(name),
    );
    this.lower = this.short.map(folded);
    this.letters = Int32Array.from(this.lower, lettersOf);
    /** @type {(string[] | undefined)[]} Those of each name, once they have been asked for. */
    this.words = new Array(entries.length).fill(undefined);
    this.stretches = stretchesOf(entries, this.short);
    this.notations = entries.flatMap(({ name, kind }, index) => {
      if (kind !== "notation") return [];
      const [symbols, squeezed] = [symbolsOf(name), name.split(" ").map(canonical).join("")];
      return [{ index, symbols, squeezed, joined: symbols.join("") }];
    });
  }

  /** @type {(text: string, matches: Matches) => void} */
  match(text, matches) {
    this.matchNotations(text, matches);
    const word = folded(text);
    if (isName(word) || /^\p{N}+$/u.test(word)) this.matchWord(text, word, matches);
    const words = /^[\p{L}\p{N}_'\s-]+$/u.test(word) ? (word.match(/[\p{L}\p{N}]+/gu) ?? []) : [];
    this.matchWords(words, matches);
    if (word.includes(" ")) this.matchInitials(words, matches);
  }

  /** Whether something has this name, whatever its path. */
  isDeclared(/** @type {string} */ name) {
    return this.short.includes(lastPartOf(name));
  }

  /**
   * `IVT` is the "intermediate value theorem", and a reader may leave its last word out.
   * @type {(words: string[], matches: Matches) => void}
   */
  matchInitials(words, matches) {
    const SHORTEST = 3;
    const meant = words.filter((word) => word.length > 2 && !["the", "and"].includes(word));
    const initials = meant.map((word) => word[0].toUpperCase()).join("");
    const wanted = initials.length < SHORTEST && !meant.includes("theorem") ? `${initials}T` : initials;
    if (wanted.length < SHORTEST) return;
    const asWord = new RegExp(`(?<!\\p{Lu})${wanted}(?!\\p{L})`, "u");
    // Two initials and a guess say less than any word does.
    const tiers = wanted === initials ? [Tier.start, Tier.nameWords] : [Tier.mentions, Tier.shortenedWords];
    this.short.forEach((name, index) => {
      if (name.includes(wanted) && asWord.test(name))
        matches.add(index, tiers[Number(name !== wanted)], name.length);
    });
  }

  /** @type {(text: string, matches: Matches) => void} */
  matchNotations(text, matches) {
    const wanted = symbolsOf(text);
    const [whole, joined] = [text.split(/\s+/).map(canonical).join(""), wanted.join("")];
    // A word such as `seq` is a name rather than a part of `[seq _ | _]`.
    const among = isName(text) ? Tier.substring : text.split(" ").includes("_") ? Tier.mentions : Tier.start;
    for (const { index, symbols, squeezed, joined: own } of wanted.length > 0 ? this.notations : []) {
      if (squeezed === whole) matches.add(index, Tier.exact, 0);
      else if (own === joined) matches.add(index, Tier.allOfIt, 0);
      else if (!own.includes(wanted[0])) continue;
      else if (wanted.every((symbol) => symbols.includes(symbol))) matches.add(index, among, symbols.length);
      else if (wanted.length === 1 && symbols.some((symbol) => symbol.includes(joined)))
        matches.add(index, Tier.scattered, squeezed.length);
    }
  }

  /** @type {(text: string, qualified: string, matches: Matches) => void} */
  matchWord(text, qualified, matches) {
    const [word, asTyped] = [lastPartOf(qualified), lastPartOf(text)];
    const qualifier = `.${qualified.slice(0, qualified.length - word.length)}`;
    const [letters, isFuzzy] = [lettersOf(word), word.length >= 3];
    /** @returns {number | undefined} */
    const tierOf = (/** @type {number} */ index, /** @type {number} */ missing) => {
      const name = this.lower[index];
      if (missing) return isOneTypo(word, name) ? Tier.typo : undefined;
      if (name === word) return this.short[index] === asTyped ? Tier.exact : Tier.nearlyExact;
      if (name.includes(word)) return name.startsWith(word) ? Tier.start : Tier.substring;
      if (!isFuzzy || this.entries[index].kind === "title") return undefined;
      if (!isScattered(word, name)) return isOneTypo(word, name) ? Tier.typo : undefined;
      if (name.replaceAll("_", "") === word) return Tier.nearlyExact;
      return isOneTypo(word, name) ? Tier.typo : Tier.scattered;
    };
    for (const { path, start, end } of this.stretches) {
      if (!path.includes(qualifier)) continue;
      // `Tree.insert` is rather the `insert` of `Tree` than that of `Tree.Inner`.
      const distance = path.endsWith(qualifier) ? 0 : 100;
      for (let index = start; index < end; index++) {
        // A typo can explain one missing letter, and nothing can explain two.
        const missing = letters & ~this.letters[index];
        if (isFuzzy ? missing & (missing - 1) : missing) continue;
        const tier = tierOf(index, missing);
        if (tier === undefined || this.lower[index] === "") continue;
        const size = this.lower[index].length + (this.entries[index].kind === "title" ? 100 : 0);
        matches.add(index, tier, size + distance);
      }
    }
  }

  /** @type {(words: string[], matches: Matches) => void} */
  matchWords(words, matches) {
    if (words.length < 2) return;
    const SHORTEST = 3;
    const starts = words.map((word) => word.slice(0, SHORTEST));
    const letters = lettersOf(starts.join(""));
    for (let index = 0; index < this.lower.length; index++) {
      const name = this.lower[index];
      if (letters & ~this.letters[index] || !starts.every((start) => name.includes(start))) continue;
      const own = this.words[index] ?? wordsOf(this.short[index]);
      this.words[index] = own;
      const size = name.length + (this.entries[index].kind === "title" ? 100 : 0);
      const hasWord = (/** @type {string} */ word) => own.some((part) => part.startsWith(word));
      const hasShortened = (/** @type {string} */ word) =>
        name.includes(word) || own.some((part) => part.length >= SHORTEST && word.startsWith(part));
      if (words.every(hasWord)) {
        // Neither the `s` of `Sylow's_theorem` nor a title's article is a word.
        const isAll = own.every((part) => words.includes(part) || ["s", "a", "an", "the"].includes(part));
        matches.add(index, isAll ? Tier.allOfIt : Tier.nameWords, size);
      } else if (words.every((word) => name.includes(word))) matches.add(index, Tier.substring, size);
      else if (words.every(hasShortened)) matches.add(index, Tier.shortenedWords, size);
    }
  }
}

module.exports = { NameMatcher };
