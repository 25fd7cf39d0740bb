// Keeps the open proofs and the reader's place in the history, for Back and for a reload. Both are
// known by the declarations near them, so they hold when the page has changed meanwhile.

const { around } = require("../core/common.js");

/** @typedef {{proofs: string[], anchor: string, top: number, scroll: number}} Place */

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
function remember() {
  openProofs ??= [...proofsByKey()].filter(([, proof]) => proof.open).map(([key]) => key);
  const anchor = anchorInSight();
  /** @type {Place} */
  const place = {
    proofs: openProofs,
    anchor: anchor?.id ?? "",
    top: anchor?.getBoundingClientRect().top ?? 0,
    scroll: scrollY,
  };
  history.replaceState({ place }, "");
}

function restore(/** @type {Place} */ { proofs, anchor, top, scroll }) {
  const open = new Set(proofs);
  for (const [key, proof] of proofsByKey()) proof.open = open.has(key);
  const target = scroll > 0 ? document.getElementById(anchor) : null;
  const goThere = () => {
    target?.scrollIntoView();
    scrollBy(0, target ? target.getBoundingClientRect().top - top : scroll - scrollY);
  };
  goThere();
  // The browser has its own idea of the place, and acts on it once the page has loaded.
  addEventListener("pageshow", () => requestAnimationFrame(goThere), { once: true });
}

if (document.body.dataset.module) {
  if (history.state?.place) restore(history.state.place);
  let timer = 0;
  const soon = () => {
    clearTimeout(timer);
    timer = setTimeout(remember, PAUSE);
  };
  const onToggle = (/** @type {Event} */ { target }) => {
    if (!(target instanceof Element && target.closest("main"))) return;
    openProofs = undefined;
    soon();
  };
  // "Expand all" and a reload can follow each other at once.
  const onClick = (/** @type {Event} */ { target }) => {
    if (!around(target, "a, .page-tools button")) return;
    openProofs = undefined;
    remember();
  };
  addEventListener("scroll", soon, { passive: true });
  document.addEventListener("toggle", onToggle, { capture: true });
  document.addEventListener("click", onClick);
}
