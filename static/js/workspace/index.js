import "./typing-ahead.js";
import "./panes.js";
import "./keys.js";
import "./record.js";
import "./letter.js";
import "./finder.js";
