// Matches the shapes of a query, such as `rev (_ ++ _)`, against the terms of statements.

const { CONCLUDES, isName } = require("./grammar.js");
const { APPLIED, NOTHING, parse } = require("./terms.js");

/** @typedef {InstanceType<typeof import("./grammar.js").Grammar>} Grammar */
/** @import { Term } from "./terms.js" */
/**
 * What stands between two commas of a query: a `piece` of a name, or else a shape. One that is
 * `isPlain` has no hole and no bracket, so it may also be a list of what to mention.
 * The `shorter` shapes each lack one first argument.
 * @typedef {{text: string, piece?: string, shape: Term, shorter: Term[], literals: string[], isPlain: boolean, inConclusion: boolean}} Part
 */
/** @typedef {{whole: Term, conclusion: Term, size: number}} Statement */

const BINDERS = new Set(["∀", "∃", "λ", "exists2"]);
const lastPartOf = (/** @type {string} */ name) => name.slice(name.lastIndexOf(".") + 1);
const isHole = (/** @type {string} */ head) => head === "_" || /^\?[\p{L}_]/u.test(head);

/**
 * The first term for which `holds`, outermost first.
 * @param {Term} term
 * @param {(term: Term) => unknown} holds
 * @param {Term} [skipped] A part that has been searched already.
 * @returns {Term | undefined}
 */
function findIn(term, holds, skipped) {
  if (term === skipped) return undefined;
  if (holds(term)) return term;
  for (let at = 0; at < term.parts.length; at++) {
    const found = findIn(term.parts[at], holds, skipped);
    if (found) return found;
  }
}

function subtermsOf(/** @type {Term} */ term) {
  /** @type {Term[]} */
  const all = [];
  findIn(term, (inner) => void all.push(inner));
  return all;
}

/** How many names and symbols it has. @returns {number} */
function sizeOf(/** @type {Term} */ { head, parts }) {
  let size = head === APPLIED ? 0 : 1;
  for (const part of parts) size += sizeOf(part);
  return size;
}

/** Takes what follows a declaration's name: `binders : type := body`. @returns {Statement} */
function statementOf(/** @type {string} */ line, /** @type {Grammar} */ grammar) {
  const whole = parse(line, grammar);
  const isAt = (/** @type {Term} */ term, /** @type {string} */ sign) =>
    term.head === sign && !term.isEnclosed;
  const typed = isAt(whole, ":=") ? whole.parts[0] : whole;
  const type = (isAt(typed, ":") ? typed : whole).parts.at(-1) ?? whole;
  let conclusion = type;
  while (["→", "∀", "let"].includes(conclusion.head) && conclusion.parts.length === 2)
    conclusion = conclusion.parts[1];
  return { whole, conclusion, size: sizeOf(typed === whole ? type : whole) };
}

/** @returns {string[]} The `x` and `y` of `x (y : T)`. */
function boundBy(/** @type {Term} */ { head, parts }) {
  if (parts.length === 0) return isName(head) ? [head] : [];
  return (head === ":" ? parts.slice(0, 1) : parts).flatMap(boundBy);
}

/** A name that the shape binds, or a single letter, is a `?name`. `S` and `O` make numbers. */
function markVariables(/** @type {Term} */ shape) {
  const terms = subtermsOf(shape);
  const bound = terms
    .filter(({ head, parts }) => BINDERS.has(head) && parts.length > 0)
    .flatMap(({ parts }) => boundBy(parts[0]));
  for (const term of terms) {
    const isLetter =
      /^\p{L}[\p{N}']*$/u.test(term.head) && term.parts.length === 0 && !["S", "O"].includes(term.head);
    if (term.head !== "_" && (isLetter || bound.includes(term.head))) term.head = `?${term.head}`;
  }
}

/**
 * Within its own section, `map f s` is written `map s`. Gives the shape once for each such hole to drop.
 * @returns {Term[]}
 */
function shortened(/** @type {Term} */ shape) {
  const [inner, argument] =
    shape.head === APPLIED && shape.parts[0].head === APPLIED ? shape.parts[0].parts : [];
  const isDropped = argument && isHole(argument.head) && inner.head !== "_" && isName(inner.head);
  const within = shape.parts.flatMap((part, at) =>
    shortened(part).map((own) => ({ ...shape, parts: shape.parts.with(at, own) })),
  );
  return isDropped ? [{ ...shape, parts: [inner, shape.parts[1]] }, ...within] : within;
}

/** @returns {Part[]} */
function partsOf(/** @type {string} */ query, /** @type {Grammar} */ grammar) {
  // The sign keeps its length, so that positions hold.
  let rest = parse(query.replace(/(^|,)(\s*)\|-/g, `$1$2${CONCLUDES} `), grammar);
  const terms = [];
  for (; rest.head === "," && !rest.isEnclosed; rest = rest.parts[1] ?? { ...rest, head: NOTHING })
    terms.push(rest.parts[0]);
  return [...terms, rest]
    .filter(({ head }) => head !== NOTHING)
    .map((term) => {
      const text = query.slice(term.start, term.end);
      const inConclusion = term.head === CONCLUDES;
      const shape = inConclusion ? (term.parts[0] ?? { ...term, head: "_" }) : term;
      const isPlain = !/[()[\]{}]/.test(text) && !findIn(shape, ({ head }) => isHole(head));
      // On its own, `(Q)` can only mean a name.
      if (shape.parts.length > 0 || !shape.isEnclosed) markVariables(shape);
      const piece = shape.head.startsWith('"') ? shape.head.replaceAll('"', "") : undefined;
      const heads = piece === undefined ? subtermsOf(shape).map(({ head }) => head) : [];
      const literals = [...new Set(heads)].filter((head) => head.trim() && !isHole(head) && head !== "(");
      return { text, piece, shape, shorter: shortened(shape).slice(0, 4), literals, isPlain, inConclusion };
    });
}

/** `size` is `seq.size`, whichever of the two is written. */
function isSameHead(/** @type {string} */ wanted, /** @type {string} */ head) {
  if (wanted.length === head.length) return wanted === head;
  const [short, long] = wanted.length < head.length ? [wanted, head] : [head, wanted];
  return (
    long[long.length - short.length - 1] === "." && long.endsWith(short) && isName(short) && isName(long)
  );
}

/** @type {(a: Term, b: Term) => boolean} */
const isEqual = (a, b) =>
  a.head === b.head &&
  a.parts.length === b.parts.length &&
  a.parts.every((part, at) => isEqual(part, b.parts[at]));

/** @returns {Term} `(x : T)` is `x`. */
const uncast = (/** @type {Term} */ term) =>
  term.head === ":" && term.parts.length === 2 ? term.parts[0] : term;

/**
 * A shape that lacks its last parts, as `_ +` does, fits whatever they are.
 * @type {(shape: Term, term: Term, holes: Map<string, Term>) => boolean}
 */
function fits(shape, term, holes) {
  const { head, parts } = shape;
  if (head === "_" || head === "(") return true;
  const bare = head === ":" ? term : uncast(term);
  // `size (rev` is on its way to `size (rev _ ++ _)`.
  if (shape.isOpen && bare.parts.length > 0 && fits(shape, bare.parts[0], new Map(holes))) return true;
  if (head[0] === "?" && isHole(head)) {
    const earlier = holes.get(head);
    if (!earlier) holes.set(head, bare);
    return !earlier || isEqual(earlier, bare);
  }
  return (
    isSameHead(head, bare.head) &&
    parts.length <= bare.parts.length &&
    parts.every((part, at) => fits(part, bare.parts[at], holes))
  );
}

const Fit = { main: 0, within: 1, mentioned: 2 };

/**
 * How well a statement has a part's shape, and where. It is `main` as the conclusion or a side of it.
 * @param {Part} part
 * @param {Statement} statement
 * @param {boolean} isUnfinished Whether the last word of a list may still be growing.
 * @returns {{fit: number, terms: Term[], side?: number} | undefined} The left `side` is 1.
 */
function matchOf(
  { shape, shorter, literals, isPlain, inConclusion },
  { whole, conclusion },
  isUnfinished = false,
) {
  const hasShape = (/** @type {Term} */ term) =>
    (term.head === shape.head || shape.parts.length === 0 || term.head === ":") &&
    fits(shape, term, new Map());
  const sides = conclusion.head === APPLIED ? [] : conclusion.parts;
  const hasShorterShape = (/** @type {Term} */ term) => shorter.some((own) => fits(own, term, new Map()));
  const main = [conclusion, ...sides].find(hasShape) ?? [conclusion, ...sides].find(hasShorterShape);
  if (main) return { fit: Fit.main, terms: [main], side: sides.indexOf(main) + 1 };
  const searched = inConclusion ? conclusion : whole;
  const within = findIn(conclusion, hasShape) ?? findIn(searched, hasShape, conclusion);
  if (within) return { fit: Fit.within, terms: [within] };
  const nearly = shorter.length > 0 && findIn(searched, hasShorterShape);
  if (nearly) return { fit: Fit.mentioned, terms: [nearly] };
  if (!isPlain || literals.length < 2) return undefined;
  const terms = literals.map((wanted, at) => {
    const mayGrow = isUnfinished && at === literals.length - 1;
    return findIn(searched, ({ head }) => isSameHead(wanted, head) || (mayGrow && head.startsWith(wanted)));
  });
  if (terms.every((term) => term !== undefined))
    return { fit: Fit.mentioned, terms: terms.filter(({ parts }) => parts.length === 0) };
}

module.exports = { Fit, lastPartOf, matchOf, partsOf, statementOf, subtermsOf };
