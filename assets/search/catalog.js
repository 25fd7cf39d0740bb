// Turns the search's data into lists for the whole site; see src/site/data/search.rs.

const { isHere } = require("../data/modules.js");

/** @import { Module } from "../data/modules.js" */
/** @import { Rule } from "./grammar.js" */

/**
 * A declaration, a module, a guide or a title. One that `isLate` is deprecated or generated, and one
 * that `isProse` is a guide, a title of one, or a name that was removed. One that `isGone` is struck
 * through, and its `remark` says why.
 * @typedef {{name: string, kind: string, anchor: string, module: Module, uses: number, isLate: boolean,
 *   isClaim?: boolean, isUnanchored?: boolean, isProse?: boolean, isGone?: boolean, remark?: string}} Entry
 */
/** @typedef {{text: string, about: number[], isTitle: boolean}} Passage `about` has places among the entries. */
/** @typedef {{statements: {lines: string[], rules: Rule[]}, passages: Passage[]}} Meanings */
/** @typedef {{level: number, text: string, id: string, after: number, isInner?: boolean}} TitleRecord */
/**
 * @typedef {{kinds: string[], claims: string[], examples: Record<string, string | null>,
 *   modules: {module: string, names: string, titles: TitleRecord[], uses: number[], late: number[],
 *   unanchored: number[], deprecated?: Record<number, string>}[], guides: [string, string][][],
 *   former?: {name: string, kind: string, module: string, anchor: string, heir?: string}[]}} NamesData
 * @typedef {{modules: {module: string, lines: string, rules: Rule[]}[]}} StatementsData
 * @typedef {{modules: {module: string, summary: string, passages: [string, number[]][]}[],
 *   guides: string[][]}} ProseData
 */

const CHANGES = "site-changes.html";

class Catalog {
  /**
   * @param {Module[]} modules
   * @param {NamesData} data
   * @param {Module[]} guides
   */
  constructor(
    modules,
    { kinds, claims, modules: records, guides: titlesOfGuides, former = [] },
    guides = [],
  ) {
    const byName = new Map(modules.map((module) => [module.name, module]));
    /** @type {Entry[]} The declarations come first. */
    this.entries = [];
    /** @type {Map<string, {module: Module, first: number, count: number, titles: TitleRecord[], own: number}>} */
    this.modules = new Map();
    /** @type {Map<string, Map<string, number>>} For the modules that were asked about, each anchor's entry. */
    this.places = new Map();
    for (const { module: moduleName, names, titles, uses, late, unanchored, deprecated = {} } of records) {
      const module = byName.get(moduleName);
      if (!module) continue;
      const [first, lines, lateOnes] = [this.entries.length, names.split("\n").slice(0, -1), new Set(late)];
      const withoutAnchor = new Set(unanchored);
      lines.forEach((line, at) => {
        const [name, anchor = name] = line.includes("\t") ? line.slice(1).split("\t") : [line.slice(1)];
        const kind = kinds[line.charCodeAt(0) - "a".charCodeAt(0)];
        const isClaim = claims.includes(kind);
        const [isLate, isUnanchored] = [lateOnes.has(at), withoutAnchor.has(at)];
        this.entries.push({ name, kind, anchor, module, uses: uses[at] ?? 0, isLate, isClaim, isUnanchored });
      });
      for (const [at, remark] of Object.entries(deprecated))
        Object.assign(this.entries[first + Number(at)] ?? {}, { isGone: true, remark });
      this.modules.set(moduleName, { module, first, count: lines.length, titles, own: 0 });
    }
    this.declarations = this.entries.length;
    // Each module's own entry is followed by those of its titles.
    for (const known of this.modules.values()) {
      const rest = { module: known.module, uses: 0, isLate: false };
      known.own = this.entries.push({ name: known.module.name, kind: "module", anchor: "", ...rest }) - 1;
      for (const { text, id } of known.titles)
        this.entries.push({
          name: text,
          kind: "title",
          anchor: id,
          isUnanchored: !isHere(known.module),
          ...rest,
        });
    }
    /** The place of each guide's entry, which those of its titles follow. */
    this.guides = guides.map((module, at) => {
      const first = this.entries.length;
      for (const [name, id] of titlesOfGuides[at] ?? []) {
        const own =
          this.entries.length === first ? { kind: "guide", anchor: "" } : { kind: "title", anchor: id };
        this.entries.push({ name, module, uses: 0, isLate: false, isProse: true, ...own });
      }
      return first;
    });
    for (const { heir, module: moduleName, ...own } of former) {
      const changes = { name: moduleName, page: CHANGES, url: CHANGES, isInstalled: false };
      const module = (heir && byName.get(moduleName)) || changes;
      const remark = heir ? `Renamed to ${heir}` : "Removed";
      this.entries.push({ ...own, module, remark, uses: 0, isLate: !heir, isProse: !heir, isGone: true });
    }
  }

  /** The place among the entries of the declaration at a module's anchor, if it is listed. */
  placeOf(/** @type {string} */ moduleName, /** @type {string} */ anchor) {
    const { first = 0, count = 0 } = this.modules.get(moduleName) ?? {};
    const own = () => this.entries.slice(first, first + count);
    const places = this.places.get(moduleName) ?? new Map(own().map((it, at) => [it.anchor, first + at]));
    this.places.set(moduleName, places);
    return places.get(anchor);
  }

  /** @type {(statements: StatementsData, prose: ProseData) => Meanings} */
  meanings(statements, prose) {
    const lines = new Array(this.declarations).fill("");
    for (const record of statements.modules) {
      const { first = 0, count = 0 } = this.modules.get(record.module) ?? {};
      for (const [at, line] of record.lines.split("\n", count).entries()) lines[first + at] = line;
    }
    /** @type {Passage[]} */
    const passages = [];
    for (const record of prose.modules) {
      const known = this.modules.get(record.module);
      if (!known) continue;
      const { first, count, titles, own } = known;
      passages.push({ text: record.summary, about: [own], isTitle: false });
      for (const [text, places] of record.passages)
        passages.push({
          text,
          about: places.filter((at) => at < count).map((at) => first + at),
          isTitle: false,
        });
      titles.forEach(({ text, after, isInner }, at) => {
        const next = titles.find((title, place) => place > at && !title.isInner);
        const length = isInner ? 0 : Math.min(next?.after ?? count, count) - after;
        const under = Array.from({ length }, (_, place) => first + after + place);
        passages.push({ text, about: [own + 1 + at], isTitle: false }, { text, about: under, isTitle: true });
      });
    }
    this.guides.forEach((first, guide) => {
      for (const [at, text] of (prose.guides[guide] ?? []).entries())
        for (const words of [this.entries[first + at].name, text])
          passages.push({ text: words, about: [first + at], isTitle: false });
    });
    return { statements: { lines, rules: statements.modules.flatMap(({ rules }) => rules) }, passages };
  }
}

module.exports = { Catalog };
