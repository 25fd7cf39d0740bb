// Finds the entries that answer a query, best first. A lower score is better.

/** @typedef {{foreign: string[], of: number[][]}[]} Mentions By module; see src/site/data.rs. */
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

/** The words that find a name within a statement: a notation's symbols, else its last part. */
function keysOf(/** @type {string} */ name, /** @type {boolean} */ isNotation) {
  return isNotation
    ? name.split(" ").filter((part) => part !== "_")
    : [name.slice(name.lastIndexOf(".") + 1)];
}

class Finder {
  /**
   * @param {Awaited<ReturnType<typeof loadNames>>} names
   * @param {Mentions} mentions
   */
  constructor({ modules, declarations, titles }, mentions) {
    const files = modules.map((module) => ({ name: module.name, kind: "module", anchor: "", module }));
    this.entries = [...declarations, ...files, ...titles];
    /** What a name is matched by: its last part, or all of a notation or a title. */
    this.short = this.entries.map(({ name, kind }) =>
      kind === "notation" || kind === "title" ? name : name.slice(name.lastIndexOf(".") + 1),
    );
    this.lower = this.short.map((name) => name.toLowerCase());
    this.letters = Int32Array.from(this.lower, lettersOf);
    /** For a notation, its symbols, and itself without blanks. */
    this.notations = this.entries.map(({ name, kind }) =>
      kind === "notation" ? { keys: keysOf(name, true), squeezed: name.replaceAll(" ", "") } : null,
    );
    this.declarationCount = declarations.length;
    /** The names of other libraries. Their numbers follow those of the declarations. */
    this.foreign = mentions.flatMap((own) => own.foreign);
    let first = declarations.length;
    this.mentioned = mentions.flatMap((own) => {
      for (const terms of own.of)
        for (let at = 0; at < terms.length; at++) if (terms[at] < 0) terms[at] = first - terms[at] - 1;
      first += own.foreign.length;
      return own.of;
    });
    /** @type {Map<string, number[]>} */
    this.termsByKey = new Map();
    for (let term = 0; term < first; term++) {
      const own = declarations[term];
      const name = own?.name ?? this.foreign[term - declarations.length];
      for (const key of keysOf(name, own ? own.kind === "notation" : name.includes(" "))) {
        const terms = this.termsByKey.get(key);
        if (terms) terms.push(term);
        else this.termsByKey.set(key, [term]);
      }
    }
  }

  /**
   * The names and notations that a word means. The word being typed may be unfinished.
   * @param {string} word
   * @param {boolean} isLast
   */
  termsFor(word, isLast) {
    const plain = this.termsByKey.get(word);
    if (plain) return plain;
    const qualified = this.termsByKey.get(keysOf(word, false)[0])?.filter((term) => {
      const entry = this.entries[term];
      return term >= this.declarationCount || `.${entry.module.name}.${entry.name}`.endsWith(`.${word}`);
    });
    if (qualified?.length || !isLast) return qualified ?? [];
    return [...this.termsByKey].flatMap(([key, terms]) => (key.startsWith(word) ? terms : []));
  }

  /** Gives a test of whether an entry's statement mentions every word. */
  mentionTest(/** @type {string[]} */ words) {
    const bits = new Int32Array(this.declarationCount + this.foreign.length);
    for (const [index, word] of words.entries()) {
      for (const term of this.termsFor(word, index > 0 && index === words.length - 1))
        bits[term] |= 1 << index;
    }
    const all = (1 << words.length) - 1;
    return (/** @type {number} */ entry) => {
      const terms = this.mentioned[entry];
      if (!terms) return false;
      let found = 0;
      for (let at = 0; at < terms.length; at++) found |= bits[terms[at]];
      return found === all;
    };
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
      // A typo can explain one missing letter, and nothing can explain two.
      const missing = letters & ~this.letters[index];
      if (missing & (missing - 1)) return Infinity;
      let score = Infinity;
      if (name === word) score = this.short[index] === asTyped ? Score.exact : Score.otherCase;
      else if (missing) score = isFuzzy && isOneTypo(word, name) ? Score.typo : Infinity;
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
    const [byName, mentionsAll] = [this.nameScorer(text, words), this.mentionTest(words)];
    const place = module.toLowerCase();
    /** @type {number[]} Each packs the score, the ties' order and the entry, to sort as numbers. */
    const hits = [];
    for (let index = 0; index < this.entries.length; index++) {
      const entry = this.entries[index];
      if ((kind && entry.kind !== kind) || (place && !entry.module.name.toLowerCase().includes(place)))
        continue;
      let score = byName(index);
      // Of equal names the shortest comes first, and declarations before titles.
      let tie =
        Math.min(entry.anchor ? entry.name.length : this.short[index].length + 1, 255) +
        (entry.kind === "title" ? 256 : 0);
      const byMention = words.length > 1 ? Score.mentions : Score.mentionsOne;
      if (score > byMention && words.length > 0 && mentionsAll(index)) {
        // The statement that is most about the words: a lemma, that mentions little else.
        const named = words.filter((word) => this.lower[index].includes(word.toLowerCase())).length;
        tie =
          (entry.kind === "lemma" ? 0 : 2 ** 16) +
          Math.min(this.mentioned[index].length, 63) * 2 ** 10 +
          (words.length - named) * 64 +
          Math.min(tie, 63);
        score = byMention;
      }
      if (score < Infinity) hits.push((score * 2 * 2 ** 17 + tie) * 2 ** 24 + index);
    }
    const best = Float64Array.from(hits).sort().slice(0, most);
    return { total: hits.length, entries: Array.from(best, (hit) => this.entries[hit % 2 ** 24]) };
  }
}
