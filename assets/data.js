// Loads shared data and further scripts at their first use. A data script leaves its value on its
// own element, since file:// allows no fetch.

const { decoded, make } = require("./common.js");

/**
 * `page` is its page's URL as if this site had it. Of a module that `isInstalled`, `url` may be
 * another site's, or empty.
 * @typedef {{name: string, page: string, url: string, isInstalled: boolean}} Module
 */
/**
 * A declaration that uses a name, or that one uses: 0 as its instance, 1 in its statement, 2 in its proof.
 * @typedef {{role: number, module: string, anchor: string, name: string}} User
 */
/**
 * A statement, its context, documentation and a type are HTML. `meaning` is the URL of what it stands for.
 * @typedef {{anchor: string, name: string, kind: string, statement: string, doc: string, type: string,
 *   users: () => User[], uses: () => User[], restsOn: string, context: string, meaning: string, doubtful: string}} Preview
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
  /** @type {[number, string, string?, string?][]} The parts shared with the name before, the rest, the file, the URL. */
  const rows = await loadScript("rocqfold-modules.js");
  /** @type {string[]} */
  let parts = [];
  return rows.map(([shared, rest, file, url]) => {
    parts = [...parts.slice(0, shared), ...rest.split(".")];
    const name = parts.join(".");
    const page = encodeURIComponent(file ?? `${name}.html`);
    return { name, page, url: url ?? page, isInstalled: url !== undefined };
  });
});

/** Whether this page is the module's. */
const isCurrent = (/** @type {Module} */ { name }) => name === document.body.dataset.module;

/** @typedef {{module: string, anchors: string}} SymbolList See src/site/data/symbol_list.rs. */

/**
 * The data of a module's previews; see src/site/data/previews.rs.
 * @typedef {[anchor: string, name: string, kind: string, statement: number, doc: number, type: number,
 *   users: number[], restsOn: string, context?: number[], meaning?: string, doubtful?: number[],
 *   uses?: number[]]} PreviewRow
 * @typedef {{summary: string, html: string[], users: SymbolList[], renamed: Record<number, string>,
 *   names: PreviewRow[]}} PreviewData
 */

/** Takes the URL of a module's page. */
const loadPreviews = once(async (page) => {
  /** @type {PreviewData} */
  const { summary, html, users, renamed, names } = await loadScript(
    `data-${page.slice(0, -".html".length)}.js`,
  );
  const rows = new Map(names.map((row) => [row[0], row]));
  /** @type {{module: string, anchor: string}[] | undefined} */
  let allUsers;
  /** Each number is four times the step from the user before it, plus its role. */
  const usersOf = (/** @type {number[]} */ steps) => {
    allUsers ??= users.flatMap(({ module, anchors }) =>
      anchors.split(" ").map((anchor) => ({ module, anchor })),
    );
    const all = allUsers;
    let place = 0;
    return steps.map((step) => {
      place += Math.floor(step / 4);
      return { ...all[place], name: renamed[place] ?? all[place].anchor, role: step % 4 };
    });
  };
  /** @type {(anchor: string) => Preview | undefined} */
  const find = (anchor) => {
    const row = rows.get(anchor);
    if (!row) return undefined;
    const [, name, kind, statement, doc, type, steps, restsOn, context = [], meaning = "", doubtful = []] =
      row;
    return {
      anchor,
      name: name || anchor,
      kind,
      statement: html[statement],
      doc: html[doc],
      type: html[type],
      users: () => usersOf(steps),
      uses: () => usersOf(row[11] ?? []),
      restsOn,
      context: context.map((line) => html[line]).join("\n"),
      doubtful: doubtful.map((line) => html[line]).join("\n"),
      meaning,
    };
  };
  return { summary, find, count: rows.size };
});

/** Whether this site has the module's page. */
const isHere = (/** @type {Module} */ { page, url }) => decoded(page) === decoded(url);

/** The kinds that the compiler does not record, so that another site has no anchor for them. */
const UNRECORDED = /^(tactic|title|Ltac2 |rewrite rule)/;

/** Empty if there is no page. Another site has no anchor for a repeated name either. */
function urlOf(/** @type {{module: Module, anchor: string, kind?: string}} */ { module, anchor, kind }) {
  const hasAnchor = isHere(module) || (!UNRECORDED.test(kind ?? "") && !anchor.includes("--"));
  return anchor && module.url && hasAnchor ? `${module.url}#${encodeURI(anchor)}` : module.url;
}

/** @type {(entry: {module: Module, anchor: string, kind?: string}, text: string) => HTMLAnchorElement} */
function linkTo(entry, text) {
  const link = make("a", {}, text);
  if (urlOf(entry)) link.href = urlOf(entry);
  if (!isHere(entry.module)) link.dataset.preview = `${entry.module.page}#${encodeURI(entry.anchor)}`;
  return link;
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

module.exports = {
  entryHead,
  isCurrent,
  isHere,
  linkTo,
  loadModules,
  loadPreviews,
  loadScript,
  once,
  urlOf,
};
