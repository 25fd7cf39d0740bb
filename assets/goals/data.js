// Loads the goals of this page's steps; see src/site/data/goals.rs.

const { loadData, once } = require("../data/load.js");
const { isCurrent, loadModules } = require("../data/modules.js");

/** @typedef {{names: string[], rest: string}} Hypothesis `a, b : nat` has two names, and the rest ` : nat`. */
/** @typedef {{key: number, hypotheses: Hypothesis[], conclusion: string}} Goal */
/** @typedef {{goals: Goal[], further: number, unfocused: number, shelved: number, givenUp: number}} State */
/**
 * `place` counts from 1 among the `count` steps of its proof. `section` has the section's variables.
 * @typedef {{before: State, after: State, place: number, count: number, section: Set<string>}} Step
 */
/** @typedef {number[] | {goals: number[], others: number[]}} StateRow */
/**
 * @typedef {{texts: string[], goals: number[][], proofs: [number, StateRow[]][],
 *   links: Record<string, string>}} GoalData
 */

/** @returns {Hypothesis} */
const hypothesisOf = (/** @type {string} */ text) => {
  const end = Math.max(0, text.search(/\s*:/));
  return { names: text.slice(0, end).split(/,\s*/), rest: text.slice(end) };
};

const loadGoals = once(async () => {
  const page = (await loadModules()).find(isCurrent)?.page ?? "";
  /** @type {GoalData} */
  const data = await loadData(`goal-${page.slice(0, -".html".length)}.js`, (released) => released);
  /** @type {number[]} */
  let previous = [];
  const goals = data.goals.map(([shared, ...rest]) => {
    previous = [...previous.slice(0, shared), ...rest];
    return previous;
  });

  /** @returns {Goal} */
  const goalOf = (/** @type {number} */ key) => {
    const texts = goals[key].map((text) => data.texts[text]);
    return { key, hypotheses: texts.slice(0, -1).map(hypothesisOf), conclusion: texts.at(-1) ?? "" };
  };
  /** @returns {State} */
  const stateOf = (/** @type {StateRow} */ row) => {
    const { goals, others } = Array.isArray(row) ? { goals: row, others: [0, 0, 0, 0] } : row;
    const [further, unfocused, shelved, givenUp] = others;
    return { goals: goals.map(goalOf), further, unfocused, shelved, givenUp };
  };
  const places = data.proofs.flatMap((proof) => proof[1].slice(1).map((_, index) => ({ proof, index })));

  /** @returns {Step | undefined} */
  const step = (/** @type {number} */ number) => {
    if (!places[number - 1]) return undefined;
    const { proof, index } = places[number - 1];
    const [sectionSize, rows] = proof;
    const first = stateOf(rows[0]).goals[0]?.hypotheses.flatMap(({ names }) => names) ?? [];
    return {
      before: stateOf(rows[index]),
      after: stateOf(rows[index + 1]),
      place: index + 1,
      count: rows.length - 1,
      section: new Set(first.slice(0, sectionSize)),
    };
  };
  return { step, links: new Map(Object.entries(data.links)) };
});

module.exports = { loadGoals };
