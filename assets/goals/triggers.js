// Loads the panel of goals when the reader first chooses a step.

const { around } = require("../core/common.js");
const { loadFeature } = require("../data/load.js");

const goals = (/** @type {(panel: typeof import("./panel.js")) => void} */ act) =>
  loadFeature("goals").then(() => act(require("./panel.js")));

document.addEventListener("click", ({ target }) => {
  if (around(target, "#ui-goals-open")) return void goals((panel) => panel.start());
  const step = around(target, ".step");
  // A link is followed, `Proof.` folds, and a drag selects.
  if (step && !around(target, "a, summary") && getSelection()?.isCollapsed !== false)
    goals((panel) => panel.show(panel.numberOf(step)));
});

const followAddress = () => {
  const { hash } = location;
  if (/^#step-(\d+$|.*\/\d)/.test(hash)) goals((panel) => panel.follow(hash));
};
addEventListener("hashchange", followAddress);
followAddress();
