// Lets a long module name in the heading break at its dots, not within a word.

const { make } = require("./common.js");

for (const heading of document.querySelectorAll("main > h1")) {
  const parts = (heading.textContent ?? "").split(/(?<=\.)/);
  heading.replaceChildren(...parts.flatMap((part) => [part, make("wbr")]));
}
