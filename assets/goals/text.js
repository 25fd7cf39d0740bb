// A term that the prover printed: highlighted, linked, and with what differs from another marked.
// It is only ever put into the page as text.

const { make } = require("../core/common.js");

const TOKEN = /"[^"\n]*"|[\p{L}_][\p{L}\p{N}_']*(?:\.[\p{L}_][\p{L}\p{N}_']*)*|\d+|\s+|./gsu;
const KEYWORDS = new Set(
  "as cofix else end exists exists2 fix forall fun if in is let match return then with Prop SProp Set Type ∀ ∃ λ".split(
    " ",
  ),
);
/** Comparing two terms takes the product of their lengths. */
const MOST_PAIRS = 400_000;

const tokensOf = (/** @type {string} */ text) => text.match(TOKEN) ?? [];
const isBlank = (/** @type {string} */ token) => token.trim() === "";

/**
 * For each word of `now`, whether it is in a longest sequence that `old` has too.
 * @param {string[]} old
 * @param {string[]} now
 */
function kept(old, now) {
  const result = now.map(() => false);
  let [start, oldEnd, end] = [0, old.length, now.length];
  while (start < Math.min(oldEnd, end) && old[start] === now[start]) result[start++] = true;
  while (start < Math.min(oldEnd, end) && old[oldEnd - 1] === now[end - 1]) {
    oldEnd--;
    result[--end] = true;
  }
  const [rows, columns] = [oldEnd - start, end - start];
  if (rows * columns > MOST_PAIRS) return result;
  // The length of the longest common sequence from each pair of places on.
  const longest = Array.from({ length: rows + 1 }, () => new Uint16Array(columns + 1));
  const agree = (/** @type {number} */ row, /** @type {number} */ column) =>
    old[start + row] === now[start + column];
  for (let row = rows - 1; row >= 0; row--)
    for (let column = columns - 1; column >= 0; column--)
      longest[row][column] = agree(row, column)
        ? longest[row + 1][column + 1] + 1
        : Math.max(longest[row + 1][column], longest[row][column + 1]);
  for (let row = 0, column = 0; row < rows && column < columns; ) {
    // A word or two that recur by chance would only shred the mark.
    let run = 0;
    while (row + run < rows && column + run < columns && agree(row + run, column + run)) run++;
    if (run > 2) result.fill(true, start + column, start + column + run);
    if (run > 0) [row, column] = [row + run, column + run];
    else if (longest[row + 1][column] >= longest[row][column + 1]) row++;
    else column++;
  }
  return result;
}

/**
 * @param {string} token
 * @param {(name: string) => string | undefined} urlOf
 */
function styled(token, urlOf) {
  if (KEYWORDS.has(token)) return make("span", { class: "kw" }, token);
  if (/^\d/.test(token)) return make("span", { class: "num" }, token);
  if (token.length > 1 && token.startsWith('"')) return make("span", { class: "str" }, token);
  const href = urlOf(token);
  return href ? make("a", { href }, token) : token;
}

/**
 * @param {string} text
 * @param {string | undefined} other What to mark its differences from.
 * @param {(name: string) => string | undefined} urlOf
 */
function termOf(text, other, urlOf) {
  const tokens = tokensOf(text);
  const words = tokens.filter((token) => !isBlank(token));
  const same =
    other === undefined
      ? words.map(() => true)
      : kept(
          tokensOf(other).filter((token) => !isBlank(token)),
          words,
        );
  const term = document.createDocumentFragment();
  /** @type {HTMLElement | null} */
  let mark = null;
  // A node for each token would take several times as long to lay out.
  let plain = "";
  const flush = () => {
    if (plain) (mark ?? term).append(plain);
    plain = "";
  };
  let word = 0;
  for (const token of tokens) {
    // A blank is marked only between two words that are.
    /** @type {boolean} */
    const isMarked = same[word] === false && (mark !== null || !isBlank(token));
    if (isMarked !== (mark !== null)) {
      flush();
      mark = isMarked ? term.appendChild(make("mark")) : null;
    }
    const shown = styled(token, urlOf);
    if (typeof shown === "string") plain += shown;
    else {
      flush();
      (mark ?? term).append(shown);
    }
    if (!isBlank(token)) word++;
  }
  flush();
  return term;
}

module.exports = { termOf };
