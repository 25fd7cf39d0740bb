// Reads any text as a term. Nothing is an error: open brackets close at the end.

const { APPLICATION, TERM } = require("./grammar.js");
const { canonical } = require("./spellings.js");

/** @import { Token } from "./grammar.js" */
/** @typedef {InstanceType<typeof import("./grammar.js").Grammar>} Grammar */
/**
 * `head` is a name, a symbol or an opening bracket; or APPLIED, with a function and one argument.
 * Parentheses make no term of their own, and only widen `start` and `end`. One that `isOpen` is in a
 * bracket that the text does not close.
 * @typedef {{head: string, parts: Term[], start: number, end: number, isEnclosed: boolean, isOpen?: boolean}} Term
 */

const APPLIED = "";
/** What stands in `[]`, and before the `:` of a statement without binders. */
const NOTHING = " ";
/** @type {Term[]} */
const NONE = [];

/** For each token that opens a bracket, where that closes. */
function pairUp(/** @type {Token[]} */ tokens) {
  /** @type {Map<number, {end: number, next: number}>} Where its content ends, and where to go on. */
  const pairs = new Map();
  /** @type {{at: number, opens: string, end?: number}[]} */
  const open = [];
  tokens.forEach(({ word: { opens, closes } }, at) => {
    if (!opens && !closes) return;
    for (const bracket of closes) {
      const depth = open.findLastIndex((pending) => pending.opens.includes(bracket));
      if (depth < 0) continue;
      // Those within it were never closed, as the `[` of an interval is not.
      for (const inner of open.splice(depth + 1)) pairs.set(inner.at, { end: at, next: at });
      const pending = open[depth];
      pending.opens = pending.opens.replace(bracket, "");
      pending.end ??= at;
      if (!pending.opens) pairs.set(open.splice(depth)[0].at, { end: pending.end, next: at + 1 });
    }
    if (opens && !closes) open.push({ at, opens });
  });
  for (const { at } of open) pairs.set(at, { end: tokens.length, next: tokens.length });
  return pairs;
}

class Parser {
  /**
   * @param {string} text
   * @param {Grammar} grammar
   */
  constructor(text, grammar) {
    this.tokens = grammar.tokens(text);
    this.pairs = pairUp(this.tokens);
    this.at = 0;
    /** The innermost bracket's content ends here, or before at one of the `closers`. */
    this.end = this.tokens.length;
    /** @type {Set<string> | undefined} */
    this.closers = undefined;
  }

  peek() {
    const token = this.at < this.end ? this.tokens[this.at] : undefined;
    return token && !this.closers?.has(token.word.text) ? token : undefined;
  }

  /** @type {(head: string, parts: Term[], start: number) => Term} It ends with the last token read. */
  made(head, parts, start) {
    return { head, parts, start, end: this.tokens[this.at - 1]?.end ?? start, isEnclosed: false };
  }

  /** Whether a term starts here. In `a ^* = b` none follows `^*`. */
  hasOperand() {
    return this.peek()?.word.startsTerm === true;
  }

  /** @returns {Term} */
  term(/** @type {number} */ level) {
    let left = this.operand();
    for (let token = this.peek(); token; token = this.peek()) {
      const { text, infix } = token.word;
      if ((infix?.level ?? APPLICATION) > level) break;
      if (!infix) {
        left = this.made(APPLIED, [left, this.term(APPLICATION - 1)], left.start);
        continue;
      }
      // In `x =@{A} y` the brackets only say a type.
      const isTyped = text.endsWith("@{");
      const content = this.pass();
      const hasRight = !infix.isPostfix && this.hasOperand();
      // Made whole, since a list that grows keeps room for more, and every statement's terms are kept.
      const parts = hasRight ? [left, this.term(infix.level - (infix.isRight ? 0 : 1))] : [left];
      if (!isTyped && content.length > 0) parts.splice(1, 0, content[0]);
      left = this.made(isTyped ? canonical(text.slice(0, -2)) : text, parts, left.start);
    }
    return left;
  }

  /** Passes a token. If that opens a bracket, passes all of it, and gives its content. */
  pass() {
    const pair = this.pairs.get(this.at++);
    if (!pair) return NONE;
    const content = this.within(Math.min(pair.end, this.end), undefined);
    this.at = Math.min(pair.next, this.tokens.length);
    if (pair.end < this.tokens.length) return [content];
    return content.head === NOTHING ? NONE : [{ ...content, isOpen: true }];
  }

  /** @type {(end: number, closers: Set<string> | undefined) => Term} */
  within(end, closers) {
    const { end: outerEnd, closers: outerClosers } = this;
    this.end = end;
    this.closers = closers;
    const content = this.term(Infinity);
    this.end = outerEnd;
    this.closers = outerClosers;
    return content;
  }

  /** @returns {Term} */
  operand() {
    const token = this.peek();
    const prefix = token?.word.prefix;
    const separates = !prefix && (token?.word.infix?.level ?? 0) > TERM;
    if (!token || separates) return this.made(NOTHING, NONE, token?.start ?? 0);
    const { start } = token;
    const { text } = token.word;
    const content = this.pass();
    if (text === "(" && content.length > 0) {
      const [enclosed] = content;
      enclosed.start = start;
      enclosed.end = this.tokens[this.at - 1].end;
      enclosed.isEnclosed = true;
      return enclosed;
    }
    const closers = prefix?.closers;
    const closes = (/** @type {Token} */ later, /** @type {number} */ at) =>
      at >= this.at && at < this.end && closers?.has(later.word.text);
    if (!prefix || (closers && !this.tokens.some(closes))) return this.made(text, content, start);

    const parts = closers ? [...content, this.within(this.end, closers)] : [...content];
    if (closers && this.at < this.end) this.at++;
    for (let left = prefix.operands; left > 0 && this.hasOperand(); left--)
      parts.push(this.term(left > 1 ? 0 : prefix.level));
    return this.made(text, parts, start);
  }
}

const parse = (/** @type {string} */ text, /** @type {Grammar} */ grammar) =>
  new Parser(text, grammar).term(Infinity);

module.exports = { APPLIED, NOTHING, parse };
