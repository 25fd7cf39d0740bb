// Brings the page's tools, which stand at its top, to a reader who is further down.

const { around } = require("../core/common.js");

const opener = /** @type {HTMLElement} */ (document.getElementById("ui-tools-open"));
const tools = /** @type {HTMLElement} */ (document.querySelector(".page-tools"));
const isOpen = () => tools.matches(".floating");

function setOpen(/** @type {boolean} */ open) {
  // Their bar keeps its height, so that the page does not move.
  tools.parentElement?.style.setProperty("height", open ? `${tools.parentElement.offsetHeight}px` : "");
  if (!open && tools.contains(document.activeElement)) opener.focus({ preventScroll: true });
  tools.classList.toggle("floating", open);
  opener.ariaExpanded = String(open);
  if (open) /** @type {HTMLElement | null} */ (tools.firstElementChild)?.focus({ preventScroll: true });
}

document.addEventListener("click", ({ target }) => {
  if (isOpen() && !around(target, "#ui-tools-open")) setOpen(false);
});
document.addEventListener("keydown", ({ key }) => key === "Escape" && isOpen() && setOpen(false));

module.exports = { toggle: () => setOpen(!isOpen()) };
