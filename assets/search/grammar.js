// What each symbol does in a term, worked out from the notations of the site. It is only as exact as
// search needs: a query and a statement are read by the same grammar, so they agree.

const { ALL_SPELLINGS, canonical } = require("./spellings.js");

/** @typedef {[pattern: string, level: number | null, isRight: boolean]} Rule `_ ++ _`, 60, true. */
/** @typedef {{level: number, isRight: boolean, isPostfix: boolean}} Infix */
/**
 * `\sum_ i F` has two `operands`. `∀ x, P` has one, after a part that ends with one of its `closers`.
 * @typedef {{level: number, operands: number, closers?: Set<string>}} Prefix
 */
/**
 * A name or a symbol, in its usual spelling, with the brackets that it `opens` and `closes`, and what
 * it does after a term and before one. All its uses share one.
 * @typedef {{text: string, opens: string, closes: string, infix?: Infix, prefix?: Prefix, startsTerm: boolean}} Word
 */
/** @typedef {{word: Word, start: number, end: number}} Token */

/** The level of `f x`. A higher level binds less tightly. */
const APPLICATION = 10;
/** The level of a whole term. Above it are the signs that only separate terms. */
const TERM = 200;
/** Stands for the `|-` that starts a part of a query. */
const CONCLUDES = "⊦";

/** What Rocq itself and its standard library reserve. Each row is a level, a side and patterns. */
const BUILT_IN = `
320 right _ := _
310 right _ : _
260 right _ | _ · _ with _
255 right _ => _
250 right _ , _ · _ ; _
245 left ${CONCLUDES} _
240 right _ & _
230 left _ ← _ · _ in _ · _ then _ · _ is _ · _ as _ · _ return _ · _ of _
200 left ∀ _ , _ · ∃ _ , _ · exists2 _ , _ · λ _ => _ · λ _ , _ · if _ else _ · let _ in _
99 right _ → _
95 left _ ↔ _
85 right _ ∨ _
80 right _ ∧ _
75 right ¬ _
70 left _ = _ · _ ≠ _ · _ < _ · _ ≤ _ · _ > _ · _ ≥ _ · _ == _ · _ ∈ _ · _ ∉ _ · _ :> _ · _ =? _ · _ <? _ · _ <=? _
60 right _ :: _ · _ ++ _
55 right _ ==> _
50 left _ + _ · _ - _ · _ || _
40 left _ * _ · _ / _ · _ && _ · _ mod _ · _ ∘ _
35 right - _ · ~~ _
30 right _ ^ _
2 left _ .1 · _ .2
0 left match _ end · [ :: _ ] · { in _ }`;

const NAME = /[\p{L}_][\p{L}\p{N}_']*(?:\.[\p{L}_][\p{L}\p{N}_']*)*/uy;
const OTHER = /\?[\p{L}_][\p{L}\p{N}_']*|"[^"]*"?|\d+|\\[a-zA-Z]+|./suy;
const TWO_LETTERS = /[a-zA-Z]{2}/y;
/** @type {string[]} */
const NO_SYMBOLS = [];
const isName = (/** @type {string} */ text) => /^[\p{L}_][\p{L}\p{N}_'.]*$/u.test(text);

/** Where a sticky pattern's match at `at` ends; 0 if there is none. */
function endOf(/** @type {RegExp} */ pattern, /** @type {string} */ text, /** @type {number} */ at) {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : 0;
}

const PAIRS = "()[]{}⟨⟩⟦⟧⌈⌉⌊⌋⦃⦄";
/** The brackets that a symbol leaves open, and the openers of those that it closes: `<[` opens `[`. */
function bracketsOf(/** @type {string} */ symbol) {
  let [opens, closes] = ["", ""];
  for (const sign of symbol.startsWith('"') ? "" : symbol) {
    const at = PAIRS.indexOf(sign);
    if (at < 0) continue;
    if (at % 2 === 0) opens += sign;
    else if (opens.endsWith(PAIRS[at - 1])) opens = opens.slice(0, -1);
    else closes += PAIRS[at - 1];
  }
  return { opens, closes };
}

/** For the notation of a library that is not at hand. */
function guessedLevel(/** @type {string} */ symbol) {
  if (/^[.`]|^\^./.test(symbol)) return 2;
  if (/[=<>≡≃≅≈∼⊆⊂⊑≼≺]|^\\(is|sub|prop)/.test(symbol)) return 70;
  if (/[*/%∩×⋅]/.test(symbol)) return 40;
  return 50;
}

class Grammar {
  /** @param {Rule[]} rules */
  constructor(rules) {
    /** @type {Map<string, Infix>} Also what only follows a term. */
    this.infixes = new Map();
    /** @type {Map<string, Prefix>} Also a constant such as `∅`, with no operands. */
    this.prefixes = new Map();
    /** @type {Set<string>} A bracket and the word after it, which say what it is: `[ seq`. */
    this.openings = new Set();
    /** @type {Map<string, Word>} Those that have been met, as they were written. */
    this.words = new Map();
    /** @type {Rule[]} */
    const builtIn = BUILT_IN.trim()
      .split("\n")
      .flatMap((row) => {
        const [level, side, ...words] = row.split(" ");
        const patterns = words.join(" ").split(" · ");
        return patterns.map((pattern) => /** @type {Rule} */ ([pattern, Number(level), side === "right"]));
      });
    // The first rule for a symbol counts, so guesses come last.
    const all = [
      ...builtIn,
      ...rules.filter((rule) => rule[1] !== null),
      ...rules.filter((rule) => rule[1] === null),
    ];
    const seen = new Set();
    for (const rule of all) if (!seen.has(rule[0]) && seen.add(rule[0])) this.add(rule);
    const symbols = new Set([...ALL_SPELLINGS, ...[...seen].join(" ").split(" ")]);
    const byLength = [...symbols].filter((symbol) => symbol.length > 1 && !isName(symbol));
    /** @type {Map<string, string[]>} The longest first. */
    this.symbolsByStart = new Map(byLength.map((symbol) => [symbol[0], []]));
    for (const symbol of byLength.sort((a, b) => b.length - a.length))
      this.symbolsByStart.get(symbol[0])?.push(symbol);
  }

  /** A pattern's parts outside its brackets. Of each pair of brackets, the first stays. */
  outline(/** @type {string[]} */ parts) {
    let depth = 0;
    return parts.filter((part) => {
      const { opens, closes } = bracketsOf(part);
      const isOutside = depth <= 0;
      depth += opens.length - closes.length;
      return isOutside;
    });
  }

  /** @param {Rule} rule */
  add([pattern, level, isRight]) {
    const parts = pattern.split(" ").map(canonical);
    if (/^[[{]$/.test(parts[0]) && parts.length > 2 && parts[1] !== "_" && !bracketsOf(parts[1]).opens)
      this.openings.add(`${parts[0]} ${parts[1]}`);
    const outline = this.outline(parts);
    const isOperand = (/** @type {string} */ part) => /^[_([{]$/.test(part);
    const [first, second] = outline;
    const last = outline[outline.length - 1];
    if (first === "_") {
      if (second === undefined || isOperand(second) || this.infixes.get(second)?.isPostfix === false) return;
      const isPostfix = !outline.slice(2).includes("_");
      if (!isPostfix || !this.infixes.has(second))
        this.infixes.set(second, {
          level: level ?? (isPostfix ? 2 : guessedLevel(second)),
          isRight,
          isPostfix,
        });
      return;
    }
    // `[x; y]` is whole in itself, but `|={E}=> P` goes on after its brackets.
    if (isOperand(first) || (bracketsOf(first).opens && (outline.length === 1 || !isOperand(last)))) return;
    const closer = outline.slice(1).findLast((part) => !isOperand(part) && part !== "..");
    const known = this.prefixes.get(first);
    if (known) return void (closer && known.closers?.add(closer));
    if (closer) {
      this.prefixes.set(first, {
        level: level ?? TERM,
        operands: Number(last === "_"),
        closers: new Set([closer]),
      });
      return;
    }
    const operands = outline.length - 1;
    const own = last === "_" ? (level ?? (operands > 1 ? 41 : 0)) : 0;
    this.prefixes.set(first, { level: own === APPLICATION ? own - 1 : own, operands });
  }

  /** What a token does after a term. With nothing, it is an argument. */
  infix(/** @type {string} */ text) {
    const known = this.infixes.get(text);
    if (known || this.prefixes.has(text) || /^[\p{L}\p{N}_?"']/u.test(text)) return known;
    const { opens, closes } = bracketsOf(text);
    if (opens || closes || text.startsWith("(")) return undefined;
    return { level: guessedLevel(text), isRight: false, isPostfix: false };
  }

  /** @returns {Word} */
  word(/** @type {string} */ written) {
    const known = this.words.get(written);
    if (known) return known;
    const text = canonical(written);
    const { opens, closes } = bracketsOf(text);
    const prefix = this.prefixes.get(text);
    const startsTerm = prefix !== undefined || !this.infixes.has(text);
    const word = { text, opens, closes, infix: this.infix(text), prefix, startsTerm };
    this.words.set(written, word);
    return word;
  }

  /** The longest that stands at `at`. `*m` does not stand in `*max`, but `'I_` does in `'I_n`. */
  tokenAt(/** @type {string} */ text, /** @type {number} */ at) {
    const plainEnd = endOf(NAME, text, at) || endOf(OTHER, text, at) || at + 1;
    for (const symbol of this.symbolsByStart.get(text[at]) ?? NO_SYMBOLS) {
      const end = at + symbol.length;
      if (end <= plainEnd) break;
      if (text.startsWith(symbol, at) && !endOf(TWO_LETTERS, text, end - 1)) return symbol;
    }
    return text.slice(at, plainEnd);
  }

  /** Without what changes nothing for a reader: the `@` of `@f`, and the `%N` of `(a + b)%N`. */
  tokens(/** @type {string} */ text) {
    /** @type {Token[]} */
    const tokens = [];
    for (let start = 0, end = 0; start < text.length; start = end) {
      end = start + 1;
      if (text[start] <= " ") continue;
      const written = this.tokenAt(text, start);
      end = start + written.length;
      const nameEnd = written === "%" || written === "@" ? endOf(NAME, text, end) : 0;
      if (nameEnd && written === "%") end = nameEnd;
      if (nameEnd) continue;
      const word = this.word(written);
      const before = tokens.at(-1);
      const opener = before?.word.text;
      const opening = opener === "[" || opener === "{" ? `${opener} ${word.text}` : "";
      if (before && this.openings.has(opening)) Object.assign(before, { word: this.word(opening), end });
      else tokens.push({ word, start, end });
    }
    return tokens;
  }
}

module.exports = { APPLICATION, CONCLUDES, Grammar, isName, TERM };
