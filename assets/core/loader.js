// Gives each script a scope of its own, since file:// allows no ES modules. `build.rs` wraps each in
// a call of `define`. As in CommonJS, a script takes from others with `require` and gives with
// `module.exports`, and it runs when it is first required.
{
  /** @typedef {(require: (name: string) => unknown, module: {exports?: unknown}) => void} Script */
  /** @type {Map<string, Script>} */
  const defined = new Map();
  /** @type {Map<string, {exports?: unknown}>} */
  const started = new Map();

  const run = (/** @type {string} */ name) => {
    const script = defined.get(name);
    if (!script) throw new Error(`rocqfold: the script ${name} is not loaded`);
    if (!started.has(name)) {
      const own = {};
      started.set(name, own);
      script(run, own);
    }
    return started.get(name)?.exports;
  };
  const define = (/** @type {string} */ name, /** @type {Script} */ script) => defined.set(name, script);
  Object.assign(window, { rocqfold: { define, run } });
}
