// Loads shared data and further scripts at their first use. A data script leaves its value on its
// own element, since file:// allows no fetch.

/** @typedef {{name: string, page: string}} Module */
/**
 * A declaration or a title. The declarations are numbered across the site, in this order.
 * @typedef {{name: string, kind: string, anchor: string, module: Module}} Entry
 */
/**
 * A statement, documentation and a type are HTML. A user is four times the step from the entry of
 * the user before it, plus its role: 0 as an instance, 1 in a statement, 2 in a proof.
 * @typedef {{name: string, kind: string, statement: string, doc: string, type: string,
 *   users: number[], restsOn: string}} Preview
 */

/**
 * Runs a function once for each key.
 * @template Value
 * @param {(key: string) => Promise<Value>} produce
 */
function once(produce) {
  /** @type {Map<string, Promise<Value>>} */
  const known = new Map();
  return (key = "") => {
    const value = known.get(key) ?? produce(key);
    known.set(key, value);
    // A failure may be the network's, so the next use tries again.
    value.catch(() => known.delete(key));
    return value;
  };
}

/** @type {(url: string) => Promise<any>} */
const loadScript = once(
  (src) =>
    new Promise((resolve, reject) => {
      const script = make("script", { src });
      script.onload = () => resolve(Reflect.get(script, "data"));
      script.onerror = () => reject(new Error(`cannot load ${src}`));
      document.head.append(script);
    }),
);

const loadModules = once(async () => {
  /** @type {[number, string, string?][]} The parts shared with the name before, the rest, the file. */
  const rows = await loadScript("rocqfold-modules.js");
  /** @type {string[]} */
  let parts = [];
  return rows.map(([shared, rest, file]) => {
    parts = [...parts.slice(0, shared), ...rest.split(".")];
    const name = parts.join(".");
    return { name, page: encodeURIComponent(file ?? `${name}.html`) };
  });
});

const loadNames = once(async () => {
  /** @type {[Module[], {kinds: string[], modules: {names: string, titles: string[][]}[]}]} */
  const [modules, data] = await Promise.all([loadModules(), loadScript("rocqfold-names.js")]);
  /** @type {Entry[]} */
  const declarations = [];
  /** @type {Entry[]} */
  const titles = [];
  for (const [index, own] of data.modules.entries()) {
    const module = modules[index];
    for (const line of own.names.split("\n").slice(0, -1)) {
      const tab = line.indexOf("\t");
      const name = line.slice(1, tab < 0 ? undefined : tab);
      const kind = data.kinds[line.charCodeAt(0) - 97];
      declarations.push({ name, kind, anchor: tab < 0 ? name : line.slice(tab + 1), module });
    }
    for (const [name, anchor] of own.titles) titles.push({ name, kind: "title", anchor, module });
  }
  return { modules, declarations, titles };
});

/** Takes the URL of a module's page. */
const loadPreviews = once(async (page) => {
  /** @type {{summary: string, html: string[], names: [string, string, string, number, number, number, number[], string][]}} */
  const { summary, html, names } = await loadScript(`data-${page.slice(0, -".html".length)}.js`);
  const rows = new Map(names.map((row) => [row[0], row]));
  /** @type {(anchor: string) => Preview | undefined} */
  const find = (anchor) => {
    const row = rows.get(anchor);
    if (!row) return undefined;
    const [, name, kind, statement, doc, type, users, restsOn] = row;
    return {
      name: name || anchor,
      kind,
      statement: html[statement],
      doc: html[doc],
      type: html[type],
      users,
      restsOn,
    };
  };
  return { summary, find };
});

/** @param {Entry} entry */
function urlOf({ module, anchor }) {
  return anchor ? `${module.page}#${encodeURI(anchor)}` : module.page;
}

/**
 * The first line of a preview or a search result.
 * @param {Node | string} name
 * @param {string} kind
 * @param {string} module
 */
function entryHead(name, kind, module) {
  const parts = Object.entries({ name, kind, module }).map(([part, text]) =>
    make("span", { class: `entry-${part}` }, text),
  );
  return make("div", { class: "entry-head" }, ...parts);
}
