// The behaviours of the statement form. Each listens on the document, so forms that arrive later work too.
import "./chips.js";
import "./dates.js";
import "./growing.js";
import "./prose.js";
import "./unit-picker.js";
import "./rows.js";
