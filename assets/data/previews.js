// Loads what previews show of a module's names; see src/site/data/previews.rs.

const { decoded } = require("../core/common.js");
const { loadData, once } = require("./load.js");
const { loadModules } = require("./modules.js");

/** @import { Module } from "./modules.js" */

/**
 * A declaration that uses a name, or that one uses: 0 as its instance, 1 in its statement,
 * 2 in its proof, 3 as a name that it is lent under.
 * @typedef {{role: number, module: string, anchor: string, name: string, isUnanchored: boolean}} User
 */
/**
 * A statement, its context, documentation and a type are HTML. `meaning` is the URL of what it stands for.
 * A lent name has a `route`, in HTML, and its `meaning` is the name that has its text.
 * @typedef {{anchor: string, name: string, kind: string, statement: string, doc: string, type: string,
 *   users: () => User[], uses: () => User[], restsOn: string, context: string, meaning: string,
 *   doubtful: string, isUnanchored: boolean, shortName: string, facts: string, route: string,
 *   assumptions: string, deprecation: string, notes: string[]}} Preview
 */
/**
 * @typedef {{anchor: string[], name: string[], kind: (number | string)[], statement: number[], doc: number[],
 *   type?: number[], users: (number[] | string)[], uses: (number[] | string)[],
 *   restsOn?: (number | string)[], context: (number[] | 0)[],
 *   doubtful: (number[] | 0)[], meaning: (number | string)[], isUnanchored: boolean[], shortName?: Record<number, string>,
 *   facts?: Record<number, number[]>, route?: Record<number, number>, notes?: Record<number, number[]>,
 *   assumptions?: Record<number, number>, deprecation?: Record<number, number>}} Columns
 * @typedef {{summary: string, lines: string[], html: string[],
 *   users: {module: string, anchors?: string, steps?: number[]}[],
 *   renamed: Record<number, string>, unanchored: number[], names: Columns,
 *   synonyms?: Record<number, string[]>}} PreviewData
 */

/** Before data had versions, each preview was a row of these fields. The first release had eight. */
const RELEASED_FIELDS = "anchor name kind statement doc type users restsOn context meaning doubtful uses";

/** @type {(released: Omit<PreviewData, "names"> & {names: any[][]}) => unknown} */
function upgraded(released) {
  const column = (/** @type {string} */ field, /** @type {number} */ place) => [
    field,
    released.names.map((row) => row[place] ?? (field === "meaning" ? "" : [])),
  ];
  const names = { ...Object.fromEntries(RELEASED_FIELDS.split(" ").map(column)), isUnanchored: [] };
  return { ...released, lines: released.html, unanchored: [], names };
}

/** Reads numbers in base 32, the lowest digit first; see src/site/data/packed.rs. */
function numbersIn(/** @type {string} */ packed) {
  const digit = (/** @type {string} */ sign) => sign.charCodeAt(0) - (sign < "]" ? "0" : "]").charCodeAt(0);
  const numbers = packed.match(/[\]-|]*[0-O]/g) ?? [];
  return numbers.map((signs) => [...signs].reduceRight((number, sign) => 32 * number + digit(sign), 0));
}

/** The previews of one module. */
class Previews {
  /**
   * @param {PreviewData} data
   * @param {Module[]} modules
   */
  constructor(data, modules) {
    this.data = data;
    this.modules = modules;
    this.places = new Map(data.names.anchor.map((anchor, place) => [anchor, place]));
    for (const [place, anchors] of Object.entries(data.synonyms ?? {}))
      for (const anchor of anchors) this.places.set(anchor, Number(place));
    /** @type {{module: string, anchor: string}[] | undefined} The users, once any are asked for. */
    this.allUsers = undefined;
  }

  /** @returns {Preview | undefined} */
  find(/** @type {string} */ anchor) {
    const [{ html, lines, names }, at] = [this.data, this.places.get(anchor)];
    if (at === undefined) return undefined;
    const piece = (/** @type {number | string} */ text) => (typeof text === "number" ? html[text] : text);
    // A 0 stands for the list before it.
    const linesAt = (/** @type {(number[] | 0)[]} */ lists) =>
      (lists.findLast((list, place) => place <= at && list) || []).map((line) => lines[line]).join("\n");
    return {
      anchor: names.anchor[at],
      name: names.name[at] || names.anchor[at],
      kind: piece(names.kind[at]),
      statement: html[names.statement[at]],
      doc: html[names.doc[at]],
      type: html[names.type?.[at] ?? 0],
      users: () => this.usersOf(names.users[at]),
      uses: () => this.usersOf(names.uses[at]),
      restsOn: piece(names.restsOn?.[at] ?? 0),
      context: linesAt(names.context),
      doubtful: linesAt(names.doubtful),
      meaning: this.urlOf(names.meaning[at]),
      isUnanchored: names.isUnanchored[at] ?? false,
      shortName: names.shortName?.[at] ?? "",
      facts: (names.facts?.[at] ?? []).map(piece).join("\n"),
      route: html[names.route?.[at] ?? 0],
      assumptions: html[names.assumptions?.[at] ?? 0],
      deprecation: html[names.deprecation?.[at] ?? 0],
      notes: (names.notes?.[at] ?? []).map(piece),
    };
  }

  /** The declarations that the data has numbers for. */
  numbered() {
    this.allUsers ??= this.data.users.flatMap(({ module, anchors, steps = [] }) => {
      let place = 0;
      const own = (/** @type {number} */ step) => {
        place += step;
        return this.data.names.anchor[place];
      };
      return (anchors?.split(" ") ?? steps.map(own)).map((anchor) => ({ module, anchor }));
    });
    return this.allUsers;
  }

  /** The URL of a declaration that is given by its number, or by that URL. */
  urlOf(/** @type {number | string} */ given) {
    if (typeof given === "string") return given;
    const { module, anchor } = this.numbered()[given];
    const page = this.modules.find(({ name }) => name === module)?.page;
    return page ? `${page}#${encodeURI(anchor)}` : "";
  }

  /** Each number is four times the step from the user before it, plus its role. */
  usersOf(/** @type {number[] | string} */ steps) {
    const [{ renamed, unanchored }, all] = [this.data, this.numbered()];
    let place = 0;
    return (typeof steps === "string" ? numbersIn(steps) : steps).map((step) => {
      place += Math.floor(step / 4);
      const name = renamed[place] ?? all[place].anchor;
      return { ...all[place], name, role: step % 4, isUnanchored: unanchored.includes(place) };
    });
  }
}

/** Takes the URL of a module's page. */
const loadPreviews = once(async (page) => {
  /** @type {PreviewData} */
  const data = await loadData(`data-${page.slice(0, -".html".length)}.js`, upgraded);
  const previews = new Previews(data, await loadModules());
  return { summary: data.summary, find: previews.find.bind(previews), count: data.names.anchor.length };
});

/**
 * Gives a lent name the statement, the context and the documentation of its original.
 * @param {Preview} preview
 * @returns {Promise<Preview & {originalPage?: string}>}
 */
async function withText(preview) {
  if (!preview.route || !preview.meaning) return preview;
  const [page, anchor] = preview.meaning.split("#");
  const original = (await loadPreviews(page).catch(() => undefined))?.find(decoded(anchor));
  if (!original) return { ...preview, meaning: "" };
  const { statement, context, doubtful, doc, meaning } = original;
  return { ...preview, statement, context, doubtful, doc, meaning, originalPage: page };
}

module.exports = { loadPreviews, withText };
