// The box that shows what a link leads to.

const { around, decoded, make } = require("./common.js");
const { entryHead, isCurrent, loadModules, loadPreviews } = require("./data.js");
const { usedBy } = require("./used-by.js");

const MARGIN = 8;
const box = make("div", { id: "ui-preview", role: "dialog", "aria-label": "Preview", hidden: "" });
document.body.append(box);
/** @type {Element | null} The link that the box is for, from the moment that it is asked for. */
let owner = null;
/** A click or a tap keeps the box when the pointer leaves. */
let isPinned = false;
let timer = 0;

const hide = () => {
  owner?.removeAttribute("aria-details");
  owner = null;
  box.hidden = true;
};

/** Below the link, or above it where there is more room. */
const place = () => {
  const link = owner?.getClientRects()[0];
  if (!link || box.hidden) return;
  if (link.bottom < 0 || link.top > innerHeight) return hide();
  const [above, below] = [link.top - 7 * MARGIN, innerHeight - link.bottom - 2 * MARGIN];
  const isBelow = below >= Math.min(above, 320);
  box.style.maxHeight = `${Math.min(isBelow ? below : above, 480)}px`;
  box.style.top = isBelow ? `${link.bottom + 4}px` : "auto";
  box.style.bottom = isBelow ? "auto" : `${innerHeight - link.top + 4}px`;
  box.style.left = `${Math.max(MARGIN, Math.min(link.left, document.documentElement.clientWidth - box.offsetWidth - MARGIN))}px`;
};
new ResizeObserver(() => requestAnimationFrame(place)).observe(box);

/**
 * @template {"pre" | "div"} Tag
 * @param {Tag} tag
 * @param {string} kind
 * @param {string} html Made by the generator, as the page itself is.
 */
const part = (tag, kind, html) => Object.assign(make(tag, { class: kind }), { innerHTML: html });

/** The documentation was written for its own page. */
const docFrom = (/** @type {string} */ html, /** @type {string} */ page) => {
  const doc = part("div", "doc", html);
  for (const title of doc.querySelectorAll("h2, h3, h4, h5, h6")) title.remove();
  for (const element of doc.querySelectorAll("[id]")) element.removeAttribute("id");
  for (const link of doc.querySelectorAll("a[href^='#']"))
    link.setAttribute("href", page + link.getAttribute("href"));
  return doc.textContent?.trim() ? [doc] : [];
};

/**
 * @param {string} href
 * @param {boolean} withUsers
 */
const contentFor = async (href, withUsers) => {
  const [page, fragment = ""] = href.split("#");
  const modules = await loadModules();
  const module = page
    ? modules.find((module) => decoded(module.page) === decoded(page))
    : modules.find(isCurrent);
  if (!module) return null;
  const { summary, find } = await loadPreviews(module.page);
  if (!fragment)
    return [
      entryHead(make("a", { href }, module.name), "module", ""),
      make("div", { class: "doc" }, summary),
    ];
  const preview = find(decoded(fragment));
  if (!preview) return null;
  const restsOn = { class: "rests-on", href: `site-assumptions.html#${preview.restsOn}` };
  return [
    entryHead(make("a", { href }, preview.name), preview.kind, module.name),
    part("pre", "statement", preview.statement),
    ...(preview.type ? [part("pre", "statement inferred", preview.type)] : []),
    ...docFrom(preview.doc, module.page),
    ...(preview.restsOn ? [make("a", restsOn, "Rests on an assumption")] : []),
    ...usedBy(preview.users(), modules, withUsers),
  ];
};

/** Gives whether the link has a preview. */
const show = async (/** @type {Element} */ link, pinned = false) => {
  if (link === owner && !pinned) return true;
  hide();
  [owner, isPinned] = [link, pinned];
  const content = await contentFor(link.getAttribute("href") ?? "", pinned && link.matches(".def")).catch(
    () => null,
  );
  if (!content || owner !== link) return content !== null;
  box.replaceChildren(...content);
  box.hidden = false;
  box.scrollTop = 0;
  link.setAttribute("aria-details", box.id);
  place();
  return true;
};

const isOurs = (/** @type {EventTarget | null} */ target) =>
  target instanceof Node && (box.contains(target) || owner?.contains(target));
document.addEventListener("pointerover", ({ target }) => {
  clearTimeout(timer);
  const link = owner;
  if (!isOurs(target) && !isPinned && !link?.matches(":focus-visible"))
    timer = setTimeout(() => owner === link && hide(), 200);
});
document.addEventListener("focusin", ({ target }) => isOurs(target) || hide());
document.addEventListener("click", ({ target }) => {
  const follows = around(target, "#ui-preview a") || (around(target, "a") === owner && !isPinned);
  if (follows || !isOurs(target)) hide();
  else isPinned = true;
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && owner instanceof HTMLElement) {
    if (box.contains(document.activeElement)) owner.focus();
    // Focusing the link asks for its preview again.
    setTimeout(hide);
  } else if (event.key === "ArrowDown" && !box.hidden && event.target === owner) {
    event.preventDefault();
    box.querySelector("a")?.focus();
  }
});
addEventListener("scroll", place, { passive: true });

module.exports = { show };
