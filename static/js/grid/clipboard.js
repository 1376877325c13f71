// Blocks of cells as spreadsheets put them on the clipboard: tabs, line breaks, and quotes round a cell that holds either.

const QUOTED = /"((?:[^"]|"")*)"(?=\t|\n|$)/y;
const PLAIN = /[^\t\n]*/y;

export function readBlock(clipboard) {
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

export const writeBlock = (rows) => rows.map((row) => row.map(quote).join("\t")).join("\n");
