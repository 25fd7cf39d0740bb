// Loads data and further scripts at their first use. Each such file leaves its version, and a data
// file its value, on its own element, since file:// allows no fetch.

const { make } = require("../core/common.js");

/** The version of the script that every page loads, which this is a part of. */
const VERSION = Reflect.get(document.currentScript ?? {}, "version");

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

/** @type {(url: string) => Promise<{version?: number, value?: any, data?: any, css?: string}>} */
const runScript = once(
  (src) =>
    new Promise((resolve, reject) => {
      const script = make("script", { src });
      script.onload = () => resolve(/** @type {object} */ (script));
      script.onerror = () => reject(new Error(`cannot load ${src}`));
      document.head.append(script);
    }),
);

/** The browser has kept a file of another version of the site, which must not be misread. */
function refuse(/** @type {string} */ url) {
  const words = "Your browser has parts of two versions of this site. Reload the page, with Shift held down.";
  if (!document.getElementById("ui-outdated"))
    document.body.append(make("p", { id: "ui-outdated", role: "alert" }, words));
  throw new Error(`${url} is of another version of this site`);
}

/**
 * Gives the value of a data file. An output folder can still hold a module's data from before data
 * had versions, and `upgrade` brings that up to date.
 * @param {string} url
 * @param {(data: any) => unknown} [upgrade]
 */
async function loadData(url, upgrade) {
  const { version, value, data } = await runScript(url);
  if (version === VERSION) return value;
  return version === undefined && data && upgrade ? upgrade(data) : refuse(url);
}

/** Loads the scripts in one folder of `assets/`, so that they can be required, and their style. */
const loadFeature = once(async (folder) => {
  const url = `rocqfold-${folder}.js`;
  const { version, css } = await runScript(url);
  if (version !== VERSION) refuse(url);
  // It comes before the style sheets, so that a user's rules win.
  if (css) document.head.prepend(make("style", {}, css));
});

module.exports = { loadData, loadFeature, once };
