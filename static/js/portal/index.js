// Comforts for the public catalogue. Every page works without them.
import "./buttons.js";
import "./folding.js";
import "./pictures.js";
import "./suggestions.js";
