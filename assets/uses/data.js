// The graph of what a declaration uses, or of what uses it. It grows a level at a time.

const { loadModules } = require("../data/modules.js");
const { loadPreviews } = require("../data/previews.js");

/** @import { Module } from "../data/modules.js" */
/**
 * A declaration stands in the level where it was first reached. `from` has those that led to it.
 * @typedef {{module: Module, anchor: string, name: string, isUnanchored?: boolean, level: number,
 *   from: Set<Vertex>, isExpanded: boolean}} Vertex
 */

/** The role of a use in a proof. */
const IN_PROOF = 2;

class UsesGraph {
  /**
   * @param {{module: Module, anchor: string, name: string}} root
   * @param {"uses" | "users"} direction
   * @param {boolean} skipsProofs Whether only the uses in statements count.
   */
  constructor(root, direction, skipsProofs) {
    this.skipsProofs = skipsProofs;
    this.direction = direction;
    /** @type {Vertex} */
    this.root = { ...root, level: 0, from: new Set(), isExpanded: false };
    /** @type {Set<string>} The modules whose data could not be loaded at the last try. */
    this.unloaded = new Set();
    this.vertices = new Map([[`${root.module.name} ${root.anchor}`, this.root]]);
  }

  async expand(/** @type {Vertex} */ vertex) {
    const previews = await loadPreviews(vertex.module.page).catch(() => undefined);
    this.unloaded[previews ? "delete" : "add"](vertex.module.name);
    if (!previews) return;
    vertex.isExpanded = true;
    const modules = new Map((await loadModules()).map((module) => [module.name, module]));
    for (const related of previews.find(vertex.anchor)?.[this.direction]() ?? []) {
      const { module: moduleName, anchor, name, isUnanchored } = related;
      const [key, module] = [`${moduleName} ${anchor}`, modules.get(moduleName)];
      if (!module || (this.skipsProofs && related.role === IN_PROOF)) continue;
      const other = this.vertices.get(key) ?? {
        module,
        anchor,
        name,
        isUnanchored,
        level: vertex.level + 1,
        from: new Set(),
        isExpanded: false,
      };
      this.vertices.set(key, other);
      other.from.add(vertex);
    }
  }

  levels() {
    return [...Map.groupBy(this.vertices.values(), ({ level }) => level).values()];
  }
}

/** Gives `admitted`, `unchecked` or `axiom`; `assumes` for what rests on one of those; `unknown`; or nothing. */
async function markOf(/** @type {Vertex} */ { module, anchor }) {
  const previews = await loadPreviews(module.page).catch(() => undefined);
  if (!previews) return "unknown";
  const preview = previews.find(anchor);
  if (preview?.kind.startsWith("admitted")) return "admitted";
  if (preview?.kind.startsWith("unchecked")) return "unchecked";
  return preview?.kind === "axiom" ? "axiom" : preview?.restsOn ? "assumes" : "";
}

module.exports = { markOf, UsesGraph };
