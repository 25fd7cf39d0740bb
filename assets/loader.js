// Gives each script a scope of its own, since file:// allows no ES modules. The generator wraps each
// in a call of this, the only global. As in CommonJS, a script takes from others with `require`, and
// gives with `module.exports`.
{
  /** @type {Map<string, unknown>} */
  const exported = new Map();
  /**
   * @param {string} name
   * @param {(require: (name: string) => unknown, module: {exports?: unknown}) => void} script
   */
  const run = (name, script) => {
    /** @type {{exports?: unknown}} */
    const own = {};
    script((other) => exported.get(other), own);
    exported.set(name, own.exports);
  };
  Object.assign(window, { rocqfold: run });
}
