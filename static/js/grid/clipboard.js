// Blocks of cells as spreadsheets put them on the clipboard: tabs, line breaks, and quotes round a cell that holds either.
// Beside that text, a copy from the table carries the cells' whole statements.

const CELLS = "application/x-konvolut-cells";
const QUOTED = /"((?:[^"]|"")*)"(?=\t|\n|$)/y;
const PLAIN = /[^\t\n]*/y;

function readBlock(clipboard) {
  const text = clipboard.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const rows = [[]];
  for (let at = 0; at <= text.length; at++) {
    QUOTED.lastIndex = PLAIN.lastIndex = at;
    const quoted = QUOTED.exec(text);
    // A title that merely stands in quotes comes as it is.
    const match = quoted && /[\t\n"]/.test(quoted[1]) ? quoted : PLAIN.exec(text);
    rows.at(-1).push(match === quoted ? quoted[1].replaceAll('""', '"') : match[0]);
    at += match[0].length;
    if (text[at] === "\n") rows.push([]);
  }
  return rows;
}

const quote = (text) => (/[\t\n"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

const writeBlock = (rows) => rows.map((row) => row.map(quote).join("\t")).join("\n");

/** `rows` hold the contents of cells, as `contentOf` gives them. */
export function copyTo(clipboard, rows) {
  clipboard.setData("text/plain", writeBlock(rows.map((row) => row.map(({ text }) => text))));
  clipboard.setData(CELLS, JSON.stringify({ site: location.origin, rows }));
}

/** Rows of contents, or null. From another installation only the text counts, since its records have other keys. */
export function pastedFrom(clipboard) {
  const [cells, text] = [JSON.parse(clipboard.getData(CELLS) || "null"), clipboard.getData("text/plain")];
  if (cells?.site === location.origin) return cells.rows;
  return text ? readBlock(text).map((row) => row.map((text) => ({ text }))) : null;
}
