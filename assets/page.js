// What a page that stands alone runs.

require("./core/theme.js");
require("./core/heading.js");
require("./code/folds.js");
