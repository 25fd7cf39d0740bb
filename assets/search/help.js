// What the empty search field shows: each form of query, with an example from this library.

const { make } = require("../core/common.js");

/** By the keys of src/site/data/examples.rs. */
const FORMS = {
  name: "A name, a piece of one, or one with a typo",
  words: "Words of a name in any order, or what a statement mentions",
  prose: "Words of the documentation",
  shape: "A shape in a statement, where _ is any term",
  repeated: "The same, where a ?name is one term each time",
  conclusion: "A shape in the conclusion",
  parts: "All of several parts; a quoted one is a piece of the name",
  notation: "A notation. Type \\in for ∈, -> for →, and so on",
};

/**
 * @param {Record<string, string | null>} examples
 * @param {(query: string) => void} run
 */
function helpOf(examples, run) {
  return Object.entries(FORMS).flatMap(([form, meaning]) => {
    const example = examples[form];
    if (!example) return [];
    const button = make("button", { type: "button" }, example);
    button.addEventListener("click", () => run(example));
    return [make("dt", {}, button), make("dd", {}, meaning)];
  });
}

module.exports = { helpOf };
