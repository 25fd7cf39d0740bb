// The goals around one step, with what the step did marked.

const { make, memory } = require("../core/common.js");
const { termOf } = require("./text.js");

/** @import { Goal, State, Step } from "./data.js" */
/** @typedef {{section: Set<string>, links: Map<string, string>, isBefore: boolean}} View */

const counted = (/** @type {number} */ count, /** @type {string} */ noun) =>
  `${count} ${noun}${count === 1 ? "" : "s"}`;
const squeezed = (/** @type {string} */ text) => text.replace(/\s+/g, " ").trim();
const restsByName = (/** @type {Goal} */ goal) =>
  new Map(goal.hypotheses.flatMap(({ names, rest }) => names.map((name) => [name, rest])));

/**
 * The goals of `state` that `other` does not have. Of equal goals those are the first, since a step
 * mostly works on the first.
 * @param {State} state
 * @param {State} other
 */
function beyond(state, other) {
  const unmatched = other.goals.map(({ key }) => key);
  const isBeyond = (/** @type {Goal} */ goal) => {
    const match = unmatched.indexOf(goal.key);
    if (match >= 0) unmatched.splice(match, 1);
    return match < 0;
  };
  return state.goals.toReversed().filter(isBeyond).reverse();
}

/**
 * @param {Goal} goal
 * @param {Goal | undefined} other What it came from; or before the step, what it becomes.
 * @param {View} view
 */
function hypothesesOf(goal, other, { section, links, isBefore }) {
  const [own, others] = [restsByName(goal), other && restsByName(other)];
  const urlOf = (/** @type {string} */ name) => (own.has(name) ? undefined : links.get(name));
  const fateOf = (/** @type {string} */ name, /** @type {string} */ rest) => {
    const counterpart = others?.get(name);
    if (others && counterpart === undefined) return isBefore ? "removed" : "added";
    if (counterpart !== undefined && squeezed(counterpart) !== squeezed(rest)) return "changed";
    return section.has(name) ? "section" : "kept";
  };
  /** @type {(fate: string, names: string[], rest: string) => HTMLElement} */
  const line = (fate, names, rest) => {
    const term = termOf(rest, fate === "changed" ? others?.get(names[0]) : undefined, urlOf);
    const tag = fate === "added" ? "ins" : fate === "removed" ? "del" : "span";
    return make("li", { class: fate }, make(tag, {}, make("b", {}, names.join(", ")), term));
  };
  const lines = goal.hypotheses.flatMap(({ names, rest }) =>
    [...Map.groupBy(names, (name) => fateOf(name, rest))].map(([fate, alike]) => line(fate, alike, rest)),
  );
  const gone = isBefore ? [] : [...(others?.keys() ?? [])].filter((name) => !own.has(name));
  if (gone.length > 0) lines.push(line("removed", gone, ""));
  const folded = lines.filter((item) => item.matches(".section"));
  const list = make("ul", {}, ...lines.filter((item) => !item.matches(".section")));
  return { parts: folded.length > 0 ? [sectionFold(folded), list] : [list], urlOf };
}

function sectionFold(/** @type {HTMLElement[]} */ lines) {
  const names = lines.map((line) => line.querySelector("b")?.textContent).join(", ");
  const summary = make("summary", {}, `Section: ${names}`);
  const fold = make("details", {}, summary, make("ul", {}, ...lines));
  fold.open = memory.get("section-variables") === "shown";
  summary.addEventListener("click", () => memory.set("section-variables", fold.open ? "" : "shown"));
  return fold;
}

/**
 * @param {Goal} goal
 * @param {Goal | undefined} other
 * @param {{title: string, kind: string}} heading
 * @param {View} view
 */
function goalOf(goal, other, { title, kind }, view) {
  const { parts, urlOf } = hypothesesOf(goal, other, view);
  const conclusion = make("pre", { class: "conclusion" }, termOf(goal.conclusion, other?.conclusion, urlOf));
  return make(
    "div",
    { class: `goal ${kind}` },
    make("p", { class: "goal-title" }, title),
    ...parts,
    conclusion,
  );
}

/** What the step did to the goals as a whole. */
function outcomeOf(/** @type {Step} */ { before, after }) {
  const [gone, made] = [beyond(before, after), beyond(after, before)];
  const aside = (/** @type {State} */ state) => state.unfocused + state.shelved + state.further;
  const movesFocus = aside(before) !== aside(after) && (gone.length === 0 || made.length === 0);
  const isSolved =
    made.length === 0 && after.goals.length < before.goals.length && aside(after) <= aside(before);
  return { gone, made, movesFocus, solved: isSolved ? gone : [] };
}

/**
 * The heading of the goals that a step has done away with. Only those that it has proved get a tick.
 * @param {Step} step
 * @param {number} count
 */
function headingOfGone({ before, after }, count) {
  if (after.givenUp <= before.givenUp) return { title: "Closed by this step", kind: "closed" };
  const title = count === 1 ? "Given up by this step" : "Given up by this step, all or some";
  return { title, kind: "given-up" };
}

/** One line, which a screen reader is told too. */
function summaryOf(/** @type {State} */ state) {
  const count = state.goals.length + state.further;
  const isDone = count + state.unfocused + state.shelved + state.givenUp === 0;
  const parts = [
    count > 0 ? counted(count, "goal") : isDone ? "No goals are left" : "No goal in focus",
    state.further > 0 && `${state.further} not shown`,
    state.unfocused > 0 && `${state.unfocused} unfocused`,
    state.shelved > 0 && `${state.shelved} shelved`,
    state.givenUp > 0 && `${state.givenUp} given up`,
  ];
  return parts.filter(Boolean).join(" · ");
}

/**
 * @param {Step} step
 * @param {Map<string, string>} links
 * @param {boolean} isBefore
 */
function viewOf(step, links, isBefore) {
  const view = { section: step.section, links, isBefore };
  const { gone, made, movesFocus, solved } = outcomeOf(step);
  const state = isBefore ? step.before : step.after;
  const [own, counterparts] = isBefore ? [gone, made] : [made, gone];
  const goals = state.goals.map((goal, index) => {
    const isTouched = own.includes(goal) && !movesFocus;
    const other = isTouched
      ? counterparts[counterparts.length === own.length ? own.indexOf(goal) : 0]
      : undefined;
    const isOpened = isTouched && !isBefore && made.length > gone.length;
    const title = `Goal ${index + 1}${isOpened ? " · opened by this step" : ""}`;
    return goalOf(goal, other, { title, kind: isOpened ? "opened" : "" }, view);
  });
  const heading = headingOfGone(step, solved.length);
  const closed = isBefore ? [] : solved.map((goal) => goalOf(goal, undefined, heading, view));
  return { summary: summaryOf(state), goals: [...closed, ...goals] };
}

module.exports = { viewOf };
