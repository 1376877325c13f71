// Comforts for the public catalogue. Every page works without them.
import "./buttons.js";
import "./centring.js";
import "./folding.js";
import "./suggestions.js";
