// Keeps the open proofs and the reader's place in the history, for Back and for a reload. Both are
// known by the declarations near them, so they hold when the page has changed meanwhile.

const { around } = require("../core/common.js");

/** @typedef {{anchor: string, top: number, scroll: number}} Position */
/** @typedef {Position & {proofs: string[], link?: number}} Place `link` is the place among the links of the last one followed. */

const PAUSE = 150;

/** Each proof, by the name before it and its number after that name. */
function proofsByKey() {
  /** @type {Map<string, HTMLDetailsElement>} */
  const proofs = new Map();
  let [name, count] = ["", 0];
  for (const element of document.querySelectorAll("main a.def, main details")) {
    if (element instanceof HTMLDetailsElement) proofs.set(`${name} ${count++}`, element);
    else [name, count] = [element.id, 0];
  }
  return proofs;
}

/** The first declaration or title in sight. Blocks out of sight are not asked, which would lay them out. */
function anchorInSight() {
  for (const block of document.querySelectorAll("main > :is(.code, .doc, .details)")) {
    const { top, bottom } = block.getBoundingClientRect();
    if (bottom < 0) continue;
    if (top > innerHeight) return undefined;
    const anchors = [...block.querySelectorAll("a.def, [id^='sec-']")];
    const found = anchors.find((own) => own.getBoundingClientRect().top > 0) ?? anchors.at(-1);
    if (found?.checkVisibility()) return found;
  }
}

/** Those that were open when one was last opened or closed. @type {string[] | undefined} */
let openProofs;
/**
 * A source that is broken for a moment has fewer declarations. These are the open proofs and the position
 * that this page lacks, which are kept for the next.
 * @type {{proofs: string[], position?: Position}}
 */
const lacking = { proofs: [] };

/** @returns {Position} */
function position() {
  const anchor = anchorInSight();
  return { anchor: anchor?.id ?? "", top: anchor?.getBoundingClientRect().top ?? 0, scroll: scrollY };
}

const allLinks = () => [...document.querySelectorAll("main a")];

function remember(link = history.state?.place?.link) {
  openProofs ??= [...proofsByKey()].filter(([, proof]) => proof.open).map(([key]) => key);
  /** @type {Place} */
  const place = { ...(lacking.position ?? position()), proofs: [...openProofs, ...lacking.proofs], link };
  history.replaceState({ ...history.state, place }, "");
}

/** Gives the focus back to the link that the reader left by. The mark keeps its preview closed. */
function restoreFocus() {
  const place = history.state?.place?.link;
  const link = place >= 0 ? allLinks()[place] : undefined;
  if (!(link instanceof HTMLElement) || history.state.uses) return;
  link.toggleAttribute("data-returned", true);
  link.focus({ preventScroll: true });
  link.toggleAttribute("data-returned", false);
}

function restore(/** @type {Place} */ { proofs, anchor, top, scroll }) {
  const [open, present] = [new Set(proofs), proofsByKey()];
  for (const [key, proof] of present) proof.open = open.has(key);
  lacking.proofs = proofs.filter((key) => !present.has(key));
  const target = scroll > 0 ? document.getElementById(anchor) : null;
  const goThere = () => {
    target?.scrollIntoView();
    scrollBy(0, target ? target.getBoundingClientRect().top - top : scroll - scrollY);
  };
  goThere();
  if (scroll > 0 && anchor && !target) lacking.position = { anchor, top, scroll };
  for (const act of ["wheel", "keydown", "pointerdown"])
    addEventListener(act, () => Object.assign(lacking, { position: undefined }), {
      once: true,
      passive: true,
    });
  // The browser has its own idea of the place, and acts on it once the page has loaded.
  addEventListener("pageshow", () => requestAnimationFrame(goThere), { once: true });
}

if (document.body.dataset.module) {
  if (history.state?.place) restore(history.state.place);
  let timer = 0;
  const soon = () => {
    clearTimeout(timer);
    timer = setTimeout(() => remember(), PAUSE);
  };
  const onToggle = (/** @type {Event} */ { target }) => {
    if (!(target instanceof Element && target.closest("main"))) return;
    openProofs = undefined;
    soon();
  };
  // "Expand all" and a reload can follow each other at once.
  const onClick = (/** @type {Event} */ { target }) => {
    const control = around(target, "a, .page-tools button");
    if (!control) return;
    openProofs = undefined;
    remember(allLinks().indexOf(control));
  };
  // The browser moves the focus to the address's target after these events.
  for (const event of ["pageshow", "popstate"]) addEventListener(event, () => setTimeout(restoreFocus));
  addEventListener("scroll", soon, { passive: true });
  document.addEventListener("toggle", onToggle, { capture: true });
  document.addEventListener("click", onClick);
}
