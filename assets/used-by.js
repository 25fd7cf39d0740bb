// The part of a preview that lists a name's instances and users, by module.

/**
 * @param {number[]} users As in a Preview.
 * @param {boolean} unfolded
 */
function usedBy(users, unfolded) {
  const TITLES = ["Instances", "Used in statements", "Used in proofs"];
  let entry = 0;
  const decoded = users.map((user) => {
    entry += Math.floor(user / 4);
    return { entry, role: user % 4 };
  });
  return TITLES.flatMap((title, role) => {
    const numbers = decoded.filter((user) => user.role === role).map((user) => user.entry);
    if (numbers.length === 0) return [];
    const fold = make(
      "details",
      { class: "users" },
      make("summary", {}, `${title} (${numbers.length.toLocaleString("en")})`),
    );
    fold.addEventListener("toggle", async () => fold.append(await listOfUsers(numbers)), { once: true });
    fold.open = unfolded && numbers.length <= 100;
    return [fold];
  });
}

/** @param {number[]} numbers */
async function listOfUsers(numbers) {
  const { declarations } = await loadNames();
  const list = make("dl");
  /** @type {Module | undefined} */
  let module;
  for (const user of numbers.map((number) => declarations[number])) {
    if (user.module !== module) list.append(make("dt", {}, user.module.name), make("dd"));
    module = user.module;
    list.lastElementChild?.append(make("a", { href: urlOf(user) }, user.name), " ");
  }
  return list;
}
