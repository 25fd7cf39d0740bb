// The panel with the goals at the chosen step of a proof. The address holds that step.

const { around, make } = require("../core/common.js");
const { addressOf, stepAt } = require("./address.js");
const { loadGoals } = require("./data.js");
const { viewOf } = require("./view.js");

/** @type {(label: string, text: string, act: () => void) => HTMLButtonElement} */
const button = (label, text, act) => {
  const made = make("button", { type: "button", "aria-label": label, title: label }, text);
  made.addEventListener("click", act);
  return made;
};

/** The chosen step, from 1; or 0. */
let chosen = 0;
let isBefore = false;

const ADDRESS_DELAY = 200;
let lastShown = -Infinity;
let addressTimer = 0;

const toggleBefore = () => {
  isBefore = !isBefore;
  show(chosen);
};
const before = button("Before this step (B)", "Before", toggleBefore);
const back = button("Previous step (←)", "←", () => move(-1));
const forth = button("Next step (→)", "→", () => move(1));
const place = make("span", { class: "goals-place" });
const tactic = make("code", { class: "goals-step" });
const status = make("p", { class: "goals-status", role: "status" }, tactic);
const list = make("div", {
  class: "goals-list",
  tabindex: "0",
  role: "group",
  "aria-label": "Goals at this step",
});
const bar = make(
  "div",
  { class: "goals-bar" },
  back,
  forth,
  place,
  before,
  button("Close (Escape)", "×", () => hide()),
);
const panel = make("aside", { id: "ui-goals", "aria-label": "Goals", hidden: "" }, bar, status, list);
document.body.append(panel);

/** A comment within a step cuts it into pieces. */
const laterPieces = [...document.querySelectorAll(".step[data-step]:not([id])")];
const piecesOf = (/** @type {number} */ step) => {
  const first = document.getElementById(`step-${step}`);
  return first ? [first, ...laterPieces.filter((piece) => numberOf(piece) === step)] : [];
};
const exists = (/** @type {number} */ step) => document.getElementById(`step-${step}`) !== null;

const choose = (/** @type {number} */ step) => {
  for (const piece of piecesOf(chosen)) piece.removeAttribute("aria-current");
  chosen = step;
  for (const piece of piecesOf(chosen)) piece.setAttribute("aria-current", "step");
};

/** Scrolls only if the step is out of sight, or under the panel. */
const keepInSight = (/** @type {Element} */ piece) => {
  // Lines are wrapped while the panel is open, but an address can have scrolled them before that.
  piece.closest(".code")?.scrollTo({ left: 0 });
  const [own, sheet] = [piece.getBoundingClientRect(), panel.getBoundingClientRect()];
  const bars = [...document.querySelectorAll(".top-bar, #ui-whereabouts")];
  const top = Math.max(0, ...bars.map((bar) => bar.getBoundingClientRect().bottom));
  const bottom = sheet.left < innerWidth / 4 ? sheet.top : innerHeight;
  if (own.top < top || own.top + 24 > bottom) scrollBy(0, own.top - (top + bottom) / 2);
};

/**
 * Shows or hides the panel. The text beside it is wrapped anew, and `fixed` keeps its height on the screen.
 * @param {boolean} isOpen
 * @param {Element | undefined} fixed
 */
const setOpen = (isOpen, fixed) => {
  if (panel.hidden !== isOpen) return;
  const top = () => fixed?.getBoundingClientRect().top ?? 0;
  const before = top();
  panel.hidden = !isOpen;
  document.body.classList.toggle("with-goals", isOpen);
  scrollBy(0, top() - before);
};

const show = async (/** @type {number} */ step) => {
  if (!exists(step)) return;
  choose(step);
  const data = await loadGoals().catch((/** @type {Error} */ error) => error);
  if (step !== chosen) return;
  const found = data instanceof Error ? undefined : data.step(step);
  const view = found && !(data instanceof Error) ? viewOf(found, data.links, isBefore) : undefined;
  const pieces = piecesOf(step);
  tactic.textContent = pieces.map((piece) => piece.textContent).join(" ");
  status.replaceChildren(
    isBefore ? "Before " : "After ",
    tactic,
    make("b", {}, view?.summary ?? "The goals cannot be loaded."),
  );
  list.replaceChildren(...(view?.goals ?? []));
  place.textContent = found ? `Step ${found.place} of ${found.count}` : "";
  before.setAttribute("aria-pressed", String(isBefore));
  [back.disabled, forth.disabled] = [!exists(step - 1), !exists(step + 1)];
  setOpen(true, pieces[0]);
  // The first conclusion matters most, and a long context would push it out of sight.
  const conclusion = list.querySelector(".conclusion");
  list.scrollTop = 0;
  if (conclusion) {
    const [own, room] = [conclusion.getBoundingClientRect(), list.getBoundingClientRect()];
    list.scrollTop = Math.min(own.bottom + 8 - room.bottom, own.top - room.top);
  }
  const closed = "details:not([open])";
  for (let fold = pieces[0].closest(closed); fold; fold = fold.closest(closed))
    fold.toggleAttribute("open", true);
  keepInSight(pieces[0]);
  showChosenInAddress();
};

/** Changing the address takes as long as showing a step, so in a quick run of steps it waits for a pause. */
const showChosenInAddress = () => {
  const now = performance.now();
  const delay = now - lastShown < ADDRESS_DELAY ? ADDRESS_DELAY : 0;
  lastShown = now;
  clearTimeout(addressTimer);
  const update = () => chosen > 0 && showInAddress(addressOf(chosen, isBefore));
  requestAnimationFrame(() => {
    clearTimeout(addressTimer);
    addressTimer = setTimeout(update, delay);
  });
};

const showInAddress = (/** @type {string} */ hash) =>
  history.replaceState(history.state, "", location.href.split("#")[0] + hash);

/** Shows the step that an address names, or says that the page has no such step. */
const follow = (/** @type {string} */ hash) => {
  const found = stepAt(hash);
  isBefore = found.isBefore;
  if (exists(found.step)) return show(found.step);
  choose(0);
  const words = "This address names a step that the page does not have. The proof may have changed.";
  status.replaceChildren(make("b", {}, words));
  for (const part of [list, place]) part.replaceChildren();
  [back.disabled, forth.disabled] = [true, true];
  setOpen(true, undefined);
  found.declaration?.scrollIntoView();
};

const move = (/** @type {number} */ by) => show(chosen + by);

const hide = () => {
  if (panel.contains(document.activeElement))
    document.getElementById("ui-goals-open")?.focus({ preventScroll: true });
  setOpen(false, piecesOf(chosen)[0]);
  choose(0);
  if (location.hash.startsWith("#step-")) showInAddress("");
};

/** From the first step that the reader can see, or else the next proof. */
const start = async () => {
  const isAhead = (/** @type {Element} */ step) =>
    (step.closest("details") ?? step).getBoundingClientRect().bottom > 60;
  const first = [...document.querySelectorAll(".step[id]")].find(isAhead);
  await show(first ? numberOf(first) : 1);
  forth.focus({ preventScroll: true });
};

const numberOf = (/** @type {Element} */ piece) =>
  Number(piece.getAttribute("data-step") ?? piece.id.slice("step-".length));

/** @type {Record<string, () => void>} */
const KEYS = {
  ArrowRight: () => move(1),
  j: () => move(1),
  ArrowLeft: () => move(-1),
  k: () => move(-1),
  b: toggleBefore,
  Escape: hide,
};
document.addEventListener(
  "keydown",
  (event) => {
    const isOthers =
      around(event.target, "input, select, textarea, dialog, #ui-uses") ||
      event.altKey ||
      event.ctrlKey ||
      event.metaKey ||
      event.shiftKey;
    const closesPreview = event.key === "Escape" && document.querySelector("#ui-preview:not([hidden])");
    if (panel.hidden || isOthers || closesPreview || !KEYS[event.key]) return;
    event.preventDefault();
    KEYS[event.key]();
  },
  { capture: true },
);

module.exports = { follow, numberOf, show, start };
