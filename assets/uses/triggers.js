// The graph of uses has a place of its own in the history. This shows it when the reader comes back there.

const { loadFeature } = require("../data/load.js");

const followHistory = () => {
  const isWanted = history.state?.uses || document.querySelector("#ui-uses:not([hidden])");
  if (isWanted) loadFeature("uses").then(() => require("./panel.js").followHistory());
};
addEventListener("popstate", followHistory);
followHistory();
