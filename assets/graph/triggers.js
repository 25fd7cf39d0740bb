// Loads the controls of graphs on a page that has one.

const { loadFeature } = require("../data/load.js");

if (document.querySelector(".graph")) loadFeature("graph").then(() => require("./graph.js"));
