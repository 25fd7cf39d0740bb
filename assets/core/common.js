// Helpers for all the scripts.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 */
function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/**
 * The nearest element around a node that fits a selector.
 * @param {EventTarget | null} target
 * @param {string} selector
 */
function around(target, selector) {
  const element = target instanceof Text ? target.parentElement : target;
  return element instanceof Element ? element.closest(selector) : null;
}

/** @param {string} fragment */
function decoded(fragment) {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

/** What the reader has chosen. With storage blocked, it lasts as long as the page. */
const memory = {
  /** @param {string} key */
  get(key) {
    try {
      return localStorage.getItem(`rocqfold-${key}`);
    } catch {
      return null;
    }
  },
  /**
   * @param {string} key
   * @param {string} value
   */
  set(key, value) {
    try {
      localStorage.setItem(`rocqfold-${key}`, value);
    } catch {
      // The choice has taken effect all the same.
    }
  },
};

/**
 * Scrolls a pane, and nothing around it, if a row is out of its sight.
 * @param {HTMLElement} pane
 * @param {Element | null} row
 */
function keepInSight(pane, row) {
  if (!row) return;
  const [outer, inner] = [pane.getBoundingClientRect(), row.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom)
    pane.scrollTop += inner.top - outer.top - outer.height / 3;
}

module.exports = { around, decoded, keepInSight, make, memory };
