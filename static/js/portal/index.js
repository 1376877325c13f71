// Comforts for the public catalogue. Every page works without them.
import "./buttons.js";
import "./folding.js";
import "./charts.js";
import "./keeping.js";
import "./suggestions.js";
