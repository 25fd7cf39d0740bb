// The part of a preview that lists a name's instances and users, by module.

const { make } = require("../core/common.js");
const { urlOf } = require("../data/modules.js");

/** @import { Module } from "../data/modules.js" */
/** @import { User } from "../data/previews.js" */

/** By role. */
const TITLES = ["Instances", "Used in statements", "Used in proofs", "Also has the names"];

/**
 * @param {User[]} users
 * @param {Module[]} modules
 * @param {boolean} unfolded
 */
function usedBy(users, modules, unfolded) {
  return TITLES.flatMap((title, role) => {
    const inRole = users.filter((user) => user.role === role);
    if (inRole.length === 0) return [];
    const summary = make("summary", {}, `${title} (${inRole.length.toLocaleString("en")})`);
    const fold = make("details", { class: "users" }, summary);
    fold.addEventListener("toggle", () => fold.append(listOf(inRole, modules)), { once: true });
    fold.open = unfolded && inRole.length <= 100;
    return [fold];
  });
}

/**
 * @param {User[]} users
 * @param {Module[]} modules
 */
function listOf(users, modules) {
  const byName = new Map(modules.map((module) => [module.name, module]));
  const list = make("dl");
  let previous = "";
  for (const user of users) {
    const module = byName.get(user.module);
    if (!module) continue;
    if (module.name !== previous) list.append(make("dt", {}, module.name), make("dd"));
    previous = module.name;
    list.lastElementChild?.append(make("a", { href: urlOf({ ...user, module }) }, user.name), " ");
  }
  return list;
}

module.exports = { usedBy };
