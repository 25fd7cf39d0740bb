// The matcher of shapes, without a browser.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Finder } from "../../assets/search/finder.js";
import { Grammar } from "../../assets/search/grammar.js";
import { subtermsOf } from "../../assets/search/shapes.js";
import { parse } from "../../assets/search/terms.js";

const RULES = [
  ["_ .+1", 2, false],
  ["_ %| _", 70, false],
  ["_ !! _", 20, false],
  ["#| _ |", 0, false],
  ["'I_ _", 8, false],
  ["<[ _ := _ ]>", 5, false],
  ["_ =@{ _ } _", 70, false],
  ["[ seq _ | _ <- _ ]", 0, false],
  ["\\sum_ ( _ < _ ) _", 41, false],
];

function finderOf(lines) {
  const module = { name: "M", page: "M.html" };
  const entries = lines.map((_, at) => ({
    name: `l${at}`,
    kind: "lemma",
    isClaim: true,
    anchor: at,
    module,
    uses: 0,
    isLate: false,
  }));
  const finder = new Finder(entries);
  finder.learn({ statements: { lines, rules: RULES }, passages: [] });
  return finder;
}

/** The places of the statements that a query finds, best first. */
function ask(finder, text) {
  const work = finder.find({ text, kind: "", module: "" });
  let step = work.next();
  while (!step.done) step = work.next();
  return Array.from({ length: step.value.total }, (_, at) => step.value.at(at).entry.anchor);
}

const find = (lines, text) => ask(finderOf(lines), text);

test("a shape fits by structure", () => {
  for (const [query, fitting, other] of [
    ["size (rev _)", "size (rev (s ++ t)) = 0", "size s + rev t = 0"],
    ["_ * (_ + _)", "((a * (b + c))) = d", "a * b + c = d"],
    ["_ + _ = _", "a * b + c = d", "a * (b + c) = d"],
    ["?a - ?b + ?b = ?a", "(f m - n) + n = f m", "m - n + n = n"],
    ["|- 0 < _", "prime p -> 0 < p", "0 < p -> prime p"],
    ["prime _, |- 0 < _", "forall p, prime p -> 0 < p", "odd p -> 0 < p"],
    ["fun acc => acc + _", "map (fun k : nat => k + 1) s = s", "map (fun k => j + 1) s = s"],
    ["_ \\in _ <-> _ /\\ _", "x ∈ s ↔ P ∧ Q", "x ∈ s ↔ P ∨ Q"],
    ["<[_:=_]> _ !! _ = _", "<[i:=x]>m !! i =@{option A} None", "<[i:=x]>(m !! i) = None"],
    ["#|_| %| _.+1", "(#|f A| %| (2 * n).+1)%N", "#|A| %| 2 * n.+1"],
    ["\\sum_(_ < _) _ = _", "\\sum_(i < n) i * i = k", "\\sum_(i < n) i + 1 = k"],
    ["[seq _ | _ <- rev _]", "[seq f x y | x <- rev s] = t", "[seq rev x | x <- s] = t"],
    ["card _ _ = _", "seq.card 'I_n k = n", "discard 'I_n k = n"],
    ["size (rev", "size (rev s) = 0", "size s = rev s"],
    ["[::] = _", "[::] = s", "[:: x] = s"],
  ])
    assert.deepEqual(find([`: ${other}`, `x y : ${fitting}`], query), [1], query);
});

test("the conclusion comes before a premise, and the smaller before the larger", () => {
  assert.deepEqual(find([": odd n -> P", ": a < b -> b < c -> odd c", ": P -> odd n"], "odd _"), [2, 1, 0]);
});

test("a shape fits within the section of its function, and `xs` is any list", () => {
  assert.deepEqual(find([": size s = 0", ": size (map s) = size s"], "size (map f s)"), [1]);
  assert.deepEqual(find([": rev s = s", ": rev (s ++ t) = u"], "rev (xs ++ ys)"), [1]);
});

test("a query may be pasted, or have words that name nothing, and says how it was read", () => {
  const module = { name: "Stdlib.Mill", page: "Stdlib.Mill.html" };
  const names = ["Gauss", "grind_twice", "GTT", "theorem_of_sacks"];
  const finder = new Finder(
    names.map((name) => ({ name, kind: "lemma", anchor: name, module, uses: 0, isLate: false })),
  );
  finder.learn({ statements: { lines: ["", ": grind (grind s) = s"], rules: [] }, passages: [] });
  for (const [typed, wanted, read] of [
    ["@grind_twice", "grind_twice", "grind_twice"],
    ["by rewrite -{2}grind_twice in H.", "grind_twice", "grind_twice"],
    ["Coq.Mill.grind_twice.", "grind_twice", "Mill.grind_twice"],
    ["Search (grind (grind _)) inside Mill.", "grind_twice", "(grind (grind _))"],
    ["gauss's theorem", "Gauss", "gauss's theorem"],
    ["famous grind twice", "grind_twice", "grind twice"],
    ["grain transport theorem", "GTT", "grain transport theorem"],
  ]) {
    const work = finder.find({ text: typed, kind: "", module: "" });
    let step = work.next();
    while (!step.done) step = work.next();
    assert.deepEqual([step.value.at(0).entry.name, step.value.text], [wanted, read], typed);
  }
});

function seeded(seed) {
  let state = seed;
  return (choices) => {
    state = (state * 48271) % 2147483647;
    return choices[state % choices.length];
  };
}

const FORMS = `$ + $;$ * $;$ = $;$ -> $;$ ++ $;$ %| $;$ ∧ $;($);($).+1;size ($);take ($) ($);#|$|;~~ $
[:: $];<[k:=$]> m !! ($);(forall z, $);\\sum_(i < $) $;[seq $ | y <- $];(if $ then $ else $)`.split(/[;\n]/);
const termOf = (pick, depth) =>
  depth === 0
    ? pick(["nil", "0", "x", "S n"])
    : pick(FORMS).replace(/\$/g, () => termOf(pick, pick([0, depth - 1, depth - 1])));

test("any statement, with any of its arguments replaced by _, finds itself", () => {
  const [pick, grammar] = [seeded(1), new Grammar(RULES)];
  for (let round = 0; round < 1000; round++) {
    const text = `holds (${termOf(pick, 3)})`;
    // The parts that only separate terms, as `|` and `then` do, are no arguments.
    const isArgument = ({ head }) => !["holds", "|", "←", ":=", "then"].includes(head);
    const { start, end } = pick(subtermsOf(parse(text, grammar)).slice(1).filter(isArgument));
    const query = `${text.slice(0, start)} _ ${text.slice(end)}`;
    assert.deepEqual(find([`: ${text}`], query), [0], `${query} in ${text}`);
  }
});

test("what was typed before does not change what a query finds", () => {
  const pick = seeded(3);
  const lines = Array.from({ length: 60 }, () => `: ${termOf(pick, 3)}`);
  const typedInto = finderOf(lines);
  let finding = 0;
  for (let round = 0; round < 40; round++) {
    const query = termOf(pick, 1).replace(/nil|0|S n/g, "_");
    const growing = Array.from(query, (_, at) => query.slice(0, at + 1));
    for (const text of [...growing, ...growing.toReversed()]) {
      const found = ask(typedInto, text);
      assert.deepEqual(found, find(lines, text), text);
      finding += Number(found.length > 0);
    }
  }
  assert.ok(finding > 100);
});

test("no query throws, and neither does a statement", () => {
  const pick = seeded(2);
  const pieces = [
    ..."()[]{}|,\"?_\\' .:@%<>=-∀λ𝔽".split(""),
    "|-",
    "]>",
    "<[",
    "#|",
    "fun ",
    "size ",
    "=@{",
    "__proto__",
  ];
  const noise = (length) => Array.from({ length }, () => pick(pieces)).join("");
  for (let round = 0; round < 2000; round++)
    assert.doesNotThrow(() => find([noise(30), ": size s = 0"], noise(round % 12)));
  for (const piece of pieces)
    assert.doesNotThrow(() => find([piece.repeat(1500 / piece.length)], `size ${piece.repeat(5000)}`), piece);
});
