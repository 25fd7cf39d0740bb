// What each symbol does in a term, worked out from the notations of the site. It is only as exact as
// search needs: a query and a statement are read by the same grammar, so they agree.

const { ALL_SPELLINGS, canonical } = require("./spellings.js");

/** @typedef {[pattern: string, level: number | null, isRight: boolean]} Rule `_ ++ _`, 60, true. */
/** @typedef {{level: number, isRight: boolean, isPostfix: boolean}} Infix */
/**
 * `\sum_ i F` has two `operands`. `∀ x, P` has one, after a part that ends with one of its `closers`.
 * @typedef {{level: number, operands: number, closers?: Set<string>}} Prefix
 */
/** @typedef {{text: string, start: number, end: number}} Token */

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
const isName = (/** @type {string} */ text) => /^[\p{L}_][\p{L}\p{N}_'.]*$/u.test(text);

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
    /** @type {Map<string, {opens: string, closes: string}>} */
    this.knownBrackets = new Map();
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

  brackets(/** @type {string} */ symbol) {
    const known = this.knownBrackets.get(symbol);
    if (known) return known;
    const brackets = bracketsOf(symbol);
    this.knownBrackets.set(symbol, brackets);
    return brackets;
  }

  /** A pattern's parts outside its brackets. Of each pair of brackets, the first stays. */
  outline(/** @type {string[]} */ parts) {
    let depth = 0;
    return parts.filter((part) => {
      const { opens, closes } = this.brackets(part);
      const isOutside = depth <= 0;
      depth += opens.length - closes.length;
      return isOutside;
    });
  }

  /** @param {Rule} rule */
  add([pattern, level, isRight]) {
    const parts = pattern.split(" ").map(canonical);
    if (/^[[{]$/.test(parts[0]) && parts.length > 2 && parts[1] !== "_" && !this.brackets(parts[1]).opens)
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
    if (isOperand(first) || (this.brackets(first).opens && (outline.length === 1 || !isOperand(last))))
      return;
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
    const { opens, closes } = this.brackets(text);
    if (opens || closes || text.startsWith("(")) return undefined;
    return { level: guessedLevel(text), isRight: false, isPostfix: false };
  }

  /** The longest that stands at `at`. `*m` does not stand in `*max`, but `'I_` does in `'I_n`. */
  tokenAt(/** @type {string} */ text, /** @type {number} */ at) {
    NAME.lastIndex = OTHER.lastIndex = at;
    const plain = (NAME.exec(text) ?? OTHER.exec(text))?.[0] ?? text[at];
    for (const symbol of this.symbolsByStart.get(text[at]) ?? []) {
      if (symbol.length <= plain.length) break;
      if (!text.startsWith(symbol, at)) continue;
      if (!/^[a-zA-Z]{2}/.test(text.substr(at + symbol.length - 1, 2))) return symbol;
    }
    return plain;
  }

  /** Without what changes nothing for a reader: the `@` of `@f`, and the `%N` of `(a + b)%N`. */
  tokens(/** @type {string} */ text) {
    /** @type {Token[]} */
    const tokens = [];
    for (let start = 0, end = 0; start < text.length; start = end) {
      end = start + 1;
      if (text[start] <= " ") continue;
      const token = this.tokenAt(text, start);
      end = start + token.length;
      NAME.lastIndex = end;
      const name = token === "%" || token === "@" ? NAME.exec(text)?.[0] : undefined;
      if (name && token === "%") end += name.length;
      if (name) continue;
      const before = tokens.at(-1);
      const opening =
        before?.text === "[" || before?.text === "{" ? `${before.text} ${canonical(token)}` : "";
      if (before && this.openings.has(opening)) Object.assign(before, { text: opening, end });
      else tokens.push({ text: canonical(token), start, end });
    }
    return tokens;
  }
}

module.exports = { APPLICATION, CONCLUDES, Grammar, isName, TERM };
