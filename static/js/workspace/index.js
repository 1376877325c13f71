import "./panes.js";
import "./keys.js";
import "./record.js";
import "./save-state.js";
import "./letter.js";
import "./field-help.js";
import "./finder.js";
import "./last-opened.js";
