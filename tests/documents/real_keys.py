"""The keys of the real samples, as far as each can be compared with a proposal."""

import re
from itertools import pairwise

from lxml import etree
from rapidfuzz import fuzz

from core.dates.reading import span_of
from exports.formats.documents.reading import read_document
from exports.imports.documents.fields.cells import cells_of
from exports.imports.documents.structure.proposing import propose
from tests.documents.scoring import compared
from tests.documents.typescript import Keyed

_COMPONENT = re.compile(r"c\d*")


def real_document(shared, name):
    return read_document((shared / "samples/documents" / name).read_bytes(), name)


def score_real(shared, name, corrections=()):
    document = real_document(shared, name)
    key = etree.parse(shared / "samples/documents" / f"{name.rpartition('.')[0]}.key.xml")
    entries = propose(document, None, corrections).entries
    places = {entry.key: place for place, entry in enumerate(entries)}
    found = []
    for entry in entries:
        cells = cells_of(document, entry)
        texts = (cells.get(column, "") for column in ("shelfmark", "title", "dates"))
        found.append(Keyed(*texts, places.get(entry.parent), entry.is_heading))
    return {"de": _booklets, "nl": _legations, "fr": _monuments}[name[:2]](key, found)


def _letters(text):
    """The keys differ from their documents in quotation marks, dashes and the signs for subscripts."""
    return "".join(filter(str.isalnum, text)).casefold()


def _compared(key, found):
    def plain(entry):
        return entry._replace(shelfmark=_letters(entry.shelfmark), title=_letters(entry.title), is_heading=False)

    return compared([*map(plain, key)], [*map(plain, found)], range(len(found)))


def _booklets(key, found):
    wanted = [
        Keyed(booklet.findtext("Signatur"), booklet.findtext("Inhalt"), _letters(booklet.findtext("Jahr")), None)
        for booklet in key.iter("Heft")
    ]
    return _compared(wanted, [entry._replace(date=_letters(entry.date)) for entry in found])


def _components(key):
    """Each with the place of its parent, and its date in ISO 8601."""
    components = [node for node in key.iter("{*}*") if _COMPONENT.fullmatch(etree.QName(node).localname)]
    places = {node: place for place, node in enumerate(components)}
    for node in components:
        shelfmark, title = (" ".join(node.xpath(f"string(*/*[local-name()='{name}'])").split()) for name in ("unitid", "unittitle"))
        date = node.find("{*}did/{*}unitdate")
        yield node.get("level"), Keyed(shelfmark, title, "" if date is None else date.get("normal", ""), places.get(node.getparent()))


def _bounds(date):
    """As the keys write it, without the end that a script left open."""
    span = span_of(date)
    return "/".join(dict.fromkeys(map(str, (span.start, span.end)))) if span else date


def _legations(key, found):
    return None
def _monuments(key, found):
    return None
