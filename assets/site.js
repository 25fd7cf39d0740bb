// What every page of a site runs. A feature's triggers load the rest of it at its first use.

require("./page.js");
require("./navigation/sidebar.js");
require("./navigation/outline.js");
require("./navigation/place.js");
require("./code/variables.js");
require("./search/triggers.js");
require("./preview/triggers.js");
require("./uses/triggers.js");
require("./graph/triggers.js");
require("./goals/triggers.js");
require("./tools/triggers.js");
