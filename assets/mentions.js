// Tells which statements refer to the names and symbols of a query.

/** @import { Entry } from "./data.js" */
/** @import { Statements } from "./names.js" */

/** The symbols of a notation such as `_ ++ _`. */
function symbolsOf(/** @type {string} */ notation) {
  return notation.split(" ").filter((part) => part !== "_");
}

function lastPartOf(/** @type {string} */ name) {
  return name.slice(name.lastIndexOf(".") + 1);
}

/** A term is a declaration, or after those a name of another library, by its number. */
class Mentions {
  /**
   * @param {Entry[]} declarations
   * @param {Statements} statements
   */
  constructor(declarations, { foreign, terms, starts }) {
    this.declarations = declarations;
    // Flat lists, since scanning them is quicker than building a map before the first search.
    /** @type {string[]} The words that find a term: a notation's symbols, else its last part. */
    this.keys = [];
    /** @type {number[]} */
    this.termOfKey = [];
    this.termCount = 0;
    for (const { name, kind } of declarations) this.addTerm(name, kind === "notation");
    for (const name of foreign) this.addTerm(name, name.includes(" "));
    this.terms = terms;
    this.starts = starts;
  }

  /**
   * @param {string} name
   * @param {boolean} isNotation
   */
  addTerm(name, isNotation) {
    if (isNotation) this.keys.push(...symbolsOf(name));
    else this.keys.push(lastPartOf(name));
    while (this.termOfKey.length < this.keys.length) this.termOfKey.push(this.termCount);
    this.termCount++;
  }

  termsCalled(/** @type {string} */ key) {
    const terms = [];
    for (let at = this.keys.indexOf(key); at >= 0; at = this.keys.indexOf(key, at + 1))
      terms.push(this.termOfKey[at]);
    return terms;
  }

  /**
   * The names and notations that a word means. The word being typed may be unfinished.
   * @param {string} word
   * @param {boolean} isLast
   */
  termsFor(word, isLast) {
    const plain = this.termsCalled(word);
    if (plain.length > 0) return plain;
    const qualified = (word.includes(".") ? this.termsCalled(lastPartOf(word)) : []).filter((term) => {
      const own = this.declarations[term];
      return !own || `.${own.module.name}.${own.name}`.endsWith(`.${word}`);
    });
    if (qualified.length > 0 || !isLast) return qualified;
    return this.termOfKey.filter((_, at) => this.keys[at].startsWith(word));
  }

  /** For each declaration whose statement mentions every word, how many terms it has; else 0. */
  sizesOfMatches(/** @type {string[]} */ words) {
    const { terms, starts } = this;
    const bits = new Int32Array(this.termCount);
    for (const [index, word] of words.entries()) {
      const meant = this.termsFor(word, index > 0 && index === words.length - 1);
      if (meant.length === 0) return new Int32Array();
      for (const term of meant) bits[term] |= 1 << index;
    }
    const all = (1 << words.length) - 1;
    const sizes = new Int32Array(all === 0 ? 0 : this.declarations.length);
    for (let index = 0; index < sizes.length; index++) {
      let found = 0;
      for (let at = starts[index]; at < starts[index + 1]; at++) found |= bits[terms[at]];
      if (found === all) sizes[index] = starts[index + 1] - starts[index];
    }
    return sizes;
  }
}

module.exports = { lastPartOf, Mentions, symbolsOf };
