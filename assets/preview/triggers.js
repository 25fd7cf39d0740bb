// Loads the previews when the reader first points at a name.

const { around } = require("../core/common.js");
const { loadFeature } = require("../data/load.js");

/** A name or a module of this site. Binders, titles and our own ids have no preview. */
const previewable = (/** @type {EventTarget | null} */ target) => {
  const elsewhere = around(target, "[data-preview]:not(#ui-preview *)");
  if (elsewhere) return elsewhere;
  const link = around(
    target,
    "main :is(.code, .doc, .entries, .assumed, .facts) a[href]:not(.ui), :is(.goal, .node, #ui-givens) a",
  );
  if (!link) return around(target, "main .unshown");
  const href = link.getAttribute("href") ?? "";
  return /^([^/:#?]+\.html)?(#(?!sec-|note-|structure-|folder-)(?![^:]+:\d+$).+)?$/.test(href) ? link : null;
};
const preview = (/** @type {(feature: typeof import("./preview.js")) => void} */ act) =>
  loadFeature("preview").then(() => act(require("./preview.js")));
let timer = 0;
let [lastPointer, lastKey, pressedAt] = ["", "", ""];
const placeOf = (/** @type {PointerEvent} */ { clientX, clientY }) =>
  `${Math.round(clientX)} ${Math.round(clientY)}`;
document.addEventListener("keydown", ({ key }) => {
  lastKey = key;
});
document.addEventListener("pointerdown", (event) => {
  [lastPointer, pressedAt] = [event.pointerType, placeOf(event)];
  clearTimeout(timer);
});
document.addEventListener("pointerover", (event) => {
  clearTimeout(timer);
  // A click can scroll another name under the pointer, and the reader has not asked for that one.
  const isPointedAt = event.pointerType !== "touch" && placeOf(event) !== pressedAt;
  const link = isPointedAt ? previewable(event.target) : null;
  if (isPointedAt) pressedAt = "";
  if (link) timer = setTimeout(() => preview((feature) => link.matches(":hover") && feature.show(link)), 250);
});
document.addEventListener("focusin", ({ target }) => {
  const link = around(target, "[data-returned]") ? null : previewable(target);
  // Arriving at a name focuses it too, but the reader sees its statement already.
  if (link?.matches(lastKey === "Tab" ? ":focus-visible" : ":focus-visible:not(:target)"))
    preview((feature) => link.matches(":focus") && feature.show(link));
});
// A browser drags a link rather than select its text, so a declared name is none while it is pressed.
document.addEventListener("pointerdown", ({ target, pointerType, button }) => {
  const name = pointerType === "mouse" && button === 0 ? around(target, "a.def") : null;
  const href = name?.getAttribute("href");
  if (!name || !href) return;
  name.removeAttribute("href");
  for (const end of ["pointerup", "pointercancel"])
    addEventListener(end, () => name.setAttribute("href", href), { once: true });
});
// A finger cannot point, so its first tap shows the preview and its second follows the link.
document.addEventListener("click", (event) => {
  // The reader has selected a name, and does not mean to follow it.
  if (around(event.target, "a.def") && event.detail === 1 && getSelection()?.isCollapsed === false)
    return event.preventDefault();
  const link = previewable(event.target);
  const isFirstTap =
    lastPointer === "touch" &&
    link?.closest(".code, .doc, .goal, .node") &&
    !link.hasAttribute("aria-details");
  if (link && isFirstTap) {
    event.preventDefault();
    preview(
      async (feature) => (await feature.show(link, true)) || location.assign(link.getAttribute("href") ?? ""),
    );
  } else if (link?.matches(".def, .unshown, :not([href])")) {
    preview((feature) => feature.show(link, true));
  }
});
