// The box that shows what a link leads to.

const { around, decoded, make } = require("../core/common.js");
const { auditOf, entryHead, isCurrent, isHere, linkTo, loadModules } = require("../data/modules.js");
const { loadPreviews, withText } = require("../data/previews.js");
const { actionsOf } = require("./actions.js");
const { usedBy } = require("./used-by.js");

/** @import { Module } from "../data/modules.js" */
/** @import { Preview } from "../data/previews.js" */

const MARGIN = 8;
const MOST_ALIASES = 3;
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
const docFrom = (/** @type {string} */ html, /** @type {Module} */ module) => {
  const doc = part("div", "doc", html);
  for (const title of doc.querySelectorAll("h2, h3, h4, h5, h6")) title.remove();
  for (const element of doc.querySelectorAll("[id]")) element.removeAttribute("id");
  for (const link of doc.querySelectorAll("a[href^='#']")) {
    if (isHere(module)) link.setAttribute("href", module.page + link.getAttribute("href"));
    else link.replaceWith(...link.childNodes);
  }
  return doc.textContent?.trim() ? [doc] : [];
};

/** The module that a link leads to, with what is known of it and of the name. */
const lookUp = async (/** @type {string} */ href) => {
  const [page, fragment = ""] = href.split("#");
  const modules = await loadModules();
  const module = page
    ? modules.find((module) => decoded(module.page) === decoded(page))
    : modules.find(isCurrent);
  if (!module) return null;
  const { summary, find, count } = await loadPreviews(module.page);
  const found = find(decoded(fragment));
  const preview = found && (await withText(found));
  // The documentation's links were written for the page that has its text.
  const home = modules.find(({ page }) => decoded(page) === decoded(preview?.originalPage ?? "")) ?? module;
  return { module, home, summary, count, preview };
};

/** @param {Preview} preview */
const statementOf = ({ context, statement, type, doubtful }) => [
  ...(context ? [part("pre", "statement context", context)] : []),
  statement
    ? part("pre", "statement", statement)
    : make("p", { class: "remark" }, "Its source is not part of this site."),
  ...(type ? [part("pre", "statement inferred", type)] : []),
  // The prover's type leaves no doubt.
  ...(doubtful && !type ? [doubtsOf(doubtful)] : []),
];

const doubtsOf = (/** @type {string} */ html) => {
  const summary = make("summary", {}, "Its proof may use more of the section");
  return make("details", { class: "doubtful" }, summary, part("pre", "statement context", html));
};

/** The data of a released version has only the place of the nearest assumption. */
const assumptionsOf = (/** @type {Preview} */ { assumptions, restsOn }) => {
  if (assumptions) return [part("div", "rests-on", assumptions)];
  const link = { class: "rests-on", href: `site-assumptions.html#${restsOn}` };
  return restsOn ? [make("a", link, "Rests on an assumption")] : [];
};

/**
 * What an alias stands for, and so on if that is one too.
 * @param {string} href
 * @returns {Promise<HTMLElement[]>}
 */
const meaningAt = async (href, steps = MOST_ALIASES) => {
  const found = href && steps > 0 ? await lookUp(href).catch(() => null) : null;
  if (!found?.preview) return [];
  const { module, home, preview } = found;
  const head = make("p", { class: "remark" }, "stands for ", linkTo({ module, ...preview }, preview.name));
  return [
    make("div", { class: "meaning" }, head, ...statementOf(preview), ...docFrom(preview.doc, home)),
    ...(await meaningAt(preview.meaning, steps - 1)),
  ];
};

/**
 * @param {Element} link
 * @param {boolean} withUsers
 */
const contentFor = async (link, withUsers) => {
  const lent = link.matches(".lent [id]") ? `#${encodeURI(link.id)}` : null;
  const href = link.getAttribute("data-preview") ?? lent ?? link.getAttribute("href");
  if (href === null) {
    const remark = make("p", { class: "remark" }, `${link.getAttribute("title")}, so no page shows it.`);
    return [entryHead(link.textContent ?? "", "hidden", ""), remark];
  }
  const found = await lookUp(href);
  if (!found) return null;
  const { module, home, summary, count, preview } = found;
  if (!href.includes("#"))
    return [
      entryHead(make("a", { href }, module.name), "module", ""),
      make("div", { class: "doc" }, summary || `It declares ${count} name${count === 1 ? "" : "s"}.`),
    ];
  if (!preview) return null;
  const audit = await auditOf(module, preview.anchor);
  const kind = preview.shortName ? `${preview.kind} ${preview.name}` : preview.kind;
  // The facts show an instance by what it says.
  const users = preview.users().filter(({ role }) => role !== 0 || !preview.facts);
  const name = linkTo({ module, ...preview }, preview.shortName || preview.name);
  return [
    entryHead(preview.deprecation ? make("s", {}, name) : name, kind, module.name),
    ...(preview.deprecation ? [part("div", "deprecation", preview.deprecation)] : []),
    ...statementOf(preview),
    ...(preview.route ? [part("div", "remark route", preview.route)] : []),
    ...docFrom(preview.doc, home),
    ...(await meaningAt(preview.meaning)),
    ...assumptionsOf(preview),
    ...(audit
      ? [make("div", { class: "remark note" }, make("a", { href: audit }, "What to read to trust it"))]
      : []),
    ...preview.notes.map((html) => part("div", "remark note", html)),
    actionsOf(module, preview),
    ...(preview.facts ? [part("div", "facts", preview.facts)] : []),
    ...usedBy(users, await loadModules(), withUsers),
  ];
};

/** Gives whether the link has a preview. */
const show = async (/** @type {Element} */ link, pinned = false) => {
  if (link === owner && !pinned) return true;
  hide();
  [owner, isPinned] = [link, pinned];
  const content = await contentFor(link, pinned && link.matches(".def")).catch(() => null);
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
  const follows =
    around(target, "#ui-preview :is(a, .leaves)") || (around(target, "a") === owner && !isPinned);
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
