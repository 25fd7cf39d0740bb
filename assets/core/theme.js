// The light, dark and system switch. early.js applies the choice before the first paint.

const { memory } = require("./common.js");

const choice = /** @type {HTMLSelectElement} */ (document.getElementById("ui-theme"));
const apply = (/** @type {string} */ theme) => {
  document.documentElement.dataset.theme = choice.value = theme;
};
apply(memory.get("theme") ?? "system");
choice.addEventListener("change", () => {
  apply(choice.value);
  memory.set("theme", choice.value);
});
addEventListener("pageshow", (event) => event.persisted && apply(memory.get("theme") ?? choice.value));
