"""An entry as the cells of a spreadsheet's row."""

from exports.formats.documents.lines import Document
from exports.imports.documents.outline import Entry, Field

_KEYS = {Field.SHELFMARK: "shelfmark", Field.BOX: "containers:Kasten", Field.FOLDER: "containers:Mappe"}


def cells_of(document: Document, entry: Entry) -> dict[str, str]:
    cells: dict[str, str] = {}
    for (line, start, end), field, _is_cited in entry.marks:
        key = _KEYS.get(field, "title")
        cells[key] = " ".join(f"{cells.get(key, '')} {document.lines[line].text[start:end]}".split())
    return cells
