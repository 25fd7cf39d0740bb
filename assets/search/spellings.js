// The ways to type one symbol or word.

/** In each line, the first spelling stands for the others. */
const TABLE = String.raw`
→ -> \to \rightarrow
← <- \leftarrow \gets
↔ <-> \iff \leftrightarrow
∧ /\ \land \wedge
∨ \/ \lor \vee
¬ ~ \neg \lnot
∀ forall \forall
∃ exists \exists
λ fun \lambda
≠ <> \ne \neq
≤ <= \le \leq
≥ >= \ge \geq
∈ \in
∉ \notin
∪ \cup
∩ \cap
∖ \setminus
⊆ \subseteq
⊈ \nsubseteq
⊂ \subset
⊇ \supseteq
⊃ \supset
⊎ \uplus
∅ \emptyset \empty \varnothing
⋃ \bigcup
⋂ \bigcap
∘ \circ
≡ \equiv
≢ \nequiv
≈ \approx
≃ \simeq
≅ \cong
∼ \sim
≺ \prec
≼ \preccurlyeq \preceq
⊑ \sqsubseteq
⊓ \sqcap
⊔ \sqcup
⊤ \top
⊥ \bot
⊢ |- \vdash
⊣⊢ -||- \dashv\vdash
⊨ |= \models \vDash
∗ \ast \sep
-∗ -* \wand
▷ \triangleright \later \rhd
□ \Box \square
◇ \Diamond \diamond
↦ |-> \mapsto
⇒ \Rightarrow \implies
⇔ \Leftrightarrow
× \times
⋅ \cdot
⊗ \otimes
⊕ \oplus
∑ \sum
∏ \prod
∞ \infty
⟨ \langle
⟩ \rangle
⌜ \ulcorner
⌝ \urcorner
⟦ \llbracket
⟧ \rrbracket`;
const LETTERS = `αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho
σsigma τtau φphi χchi ψpsi ωomega`;

const ROWS = TABLE.trim()
  .split("\n")
  .map((line) => line.split(" "));
const ROW_OF = new Map(ROWS.flatMap((row) => row.map((spelling) => [spelling, row])));
const GREEK = new Map(LETTERS.split(/\s/).map((letter) => [letter.slice(1), letter[0]]));

const canonical = (/** @type {string} */ symbol) => ROW_OF.get(symbol)?.[0] ?? symbol;
const spellingsOf = (/** @type {string} */ symbol) => ROW_OF.get(symbol) ?? [symbol];

/** In lower case and without accents: `Löb₁` is `lob1`, and `\sigma` is `σ`. */
function folded(/** @type {string} */ text) {
  const lower = text.toLowerCase();
  if (!/[^ -[\]-~]/.test(lower)) return lower;
  const bare = lower.replace(/[\p{L}\p{N}]/gu, (letter) => letter.normalize("NFKD")[0]);
  return bare.replace(/\\([a-z]+)/g, (whole, name) => GREEK.get(name) ?? whole);
}

module.exports = { ALL_SPELLINGS: [...ROW_OF.keys()], canonical, folded, spellingsOf };
