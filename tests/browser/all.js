// Runs every test file in one process, so that they share one browser and one site of the example.

import { readdirSync } from "node:fs";
import { describe } from "node:test";
import "./site.js";

for (const file of readdirSync(import.meta.dirname).filter((name) => name.endsWith(".test.js")))
  describe(file, () => import(`./${file}`));
