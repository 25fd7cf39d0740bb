// Other ways to read a query than as it is typed: pasted from a proof, or with words that name nothing.

const { isName } = require("./grammar.js");

const NAME = /(?<![\p{L}\p{N}_'.?\\%"])[\p{L}_][\p{L}\p{N}_']*(?:\.[\p{L}_][\p{L}\p{N}_']*)*/gu;
const COMMAND = /^(Search(Pattern|Rewrite|About|Head)?|Check|About|Print( Assumptions)?|Locate)\s+(?=\S)/;
const TACTICS =
  "apply eapply rapply exact eexact refine rewrite erewrite setoid_rewrite unfold destruct induction elim case move pose specialize generalize iApply iRewrite iMod iDestruct iPoseProof";
/** A tactic, after any bullet, with the signs that stand before the first name that it takes. */
const TACTIC = new RegExp(
  `^[-+*{\\s]*((by|now|try) +)?(${TACTICS.replaceAll(" ", "|")})( +proof)?[\\s:/][\\s:/<>!?@(-]*(\\{\\d+\\}|\\[.*?\\]|\\d+[!?])?`,
);
/** The standard library has had these names. */
const OLD_PREFIX = /(?<![\p{L}\p{N}_'.])(Coq|Stdlib|Corelib)\.(?=\p{L})/gu;
/** What a result is, rather than what it is about. */
const GENERIC_WORDS =
  /\b(theorems?|lemmas?|laws?|rules?|principle|property|corollary|definition|proof|formula|identity|inequality|the|of)\b|['’]s\b/gi;
/** By custom these are lists: `xs`, `ys'`. */
const LIST_VARIABLE = /^[a-z]s{1,2}[\p{N}']*$/u;

const squeezed = (/** @type {string} */ text) => text.replace(/\s+/g, " ").trim();
const isWords = (/** @type {string} */ text) => /^[\p{L}\p{N}_\s'’-]+$/u.test(text);

/** The query within what was copied from a proof, a command or a message. */
function unpasted(/** @type {string} */ text) {
  const bare = text.replace(/(?<=[\p{L}\p{N}_')\]}"])\s*[.;]$/u, "").replace(OLD_PREFIX, "");
  if (TACTIC.test(bare)) return bare.replace(TACTIC, "").match(NAME)?.[0] ?? bare;
  const asked = bare.replace(COMMAND, "").replace(/\s(inside|outside)\s.*/, "");
  const name = asked.replace(/^[@"`]|["`]$/g, "");
  // A quoted word on its own is a piece of a name, and a quoted path is from a message.
  const isPiece = asked.startsWith('"') && !name.includes(".");
  return isName(name) && !isPiece ? name : asked;
}

/** Some words without those that say only what kind of thing is wanted. */
function withoutGenericWords(/** @type {string} */ text) {
  return (isWords(text) && squeezed(text.replace(GENERIC_WORDS, " "))) || text;
}

/**
 * A shape in which each name that `isVariable` stands for any term. Mere words stay as they are.
 * @param {string} text
 * @param {(name: string) => boolean} isVariable
 */
function withHoles(text, isVariable) {
  if (isWords(text) || isName(text)) return text;
  return text.replace(NAME, (name) => (name !== "_" && isVariable(name) ? `?${name}` : name));
}

/**
 * The readings of a query, the likeliest first.
 * @param {string} typed
 * @param {(name: string) => boolean} isDeclared
 */
function readingsOf(typed, isDeclared) {
  const pasted = unpasted(typed);
  // `rewrite rules` may be English, and `Nat.` lists a module.
  const isDoubtful = /^[a-z ]+$/.test(typed) || (isName(typed) && typed.endsWith("."));
  const plain = withHoles(pasted, (name) => LIST_VARIABLE.test(name) && !isDeclared(name));
  const isShort = (/** @type {string} */ name) => /^\p{Ll}{2}[\p{N}']*$|^\p{L}_\p{L}?\p{N}*$/u.test(name);
  const isKeyword = (/** @type {string} */ name) => ["as", "if", "in", "is", "of"].includes(name);
  const readings = [
    ...(isDoubtful ? [typed, plain] : [plain, typed]),
    withoutGenericWords(plain),
    withHoles(plain, (name) => isShort(name) && !isKeyword(name) && !isDeclared(name)),
    // A name may have moved to another module.
    isName(plain) ? plain.slice(plain.lastIndexOf(".") + 1) : plain,
  ];
  return [...new Set(readings.map((text) => text || typed))];
}

/**
 * A query without a word or a part that nothing has, if anything is left of it.
 * @param {string} text
 * @param {string} unknown
 */
function without(text, unknown) {
  if (!isWords(text)) return withHoles(text, (name) => name === unknown);
  return squeezed(text.replace(/[^\s]+/g, (word) => (word === unknown ? "" : word))) || text;
}

module.exports = { readingsOf, without, withoutGenericWords };
