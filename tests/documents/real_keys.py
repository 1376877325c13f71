"""The keys of the real samples, as far as each can be compared with a proposal."""

import re
from collections import defaultdict

from lxml import etree
from rapidfuzz import fuzz

from core.dates import overall
from core.dates.reading import span_of
from exports.formats.documents.reading import read_document
from exports.imports.documents.structure.proposing import propose
from tests.documents.scoring import Miss, Score, compared, compared_cells
from tests.documents.typescript import Keyed

_COMPONENT = re.compile(r"c\d*")
_VERY_ALIKE = 85


def real_document(shared, name):
    return read_document((shared / "samples/documents" / name).read_bytes(), name)


def score_real(shared, name, corrections=(), **options):
    document = real_document(shared, name)
    key = etree.parse(shared / "samples/documents" / f"{name.rpartition('.')[0]}.key.xml")
    entries = propose(document, None, corrections).entries
    places = {entry.key: place for place, entry in enumerate(entries)}
    found = []
    for entry in entries:
        found.append(Keyed(*compared_cells(document, entry), places.get(entry.parent), entry.is_heading))
    return {"de": _booklets, "nl": _legations, "fr": _monuments}[name[:2]](key, found, **options)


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
        shelfmark, title = (
            " ".join(node.xpath(f"string(*/*[local-name()='{name}'])").split()) for name in ("unitid", "unittitle")
        )
        date = node.find("{*}did/{*}unitdate")
        yield (
            node.get("level"),
            Keyed(shelfmark, title, "" if date is None else date.get("normal", ""), places.get(node.getparent())),
        )


def _normal(*dates):
    span = overall(filter(None, (span_of(part) for date in dates for part in date.split("; "))))
    return span.normal if span else ""


def _legations(key, found):
    """The key rewrites the shelfmarks, so their figures count. It lacks one volume, which is left aside."""

    def figures(shelfmark):
        return "x".join(re.findall(r"\d+[a-z]?", re.sub(r"^\d+\.(?=\d)", "", shelfmark)))

    wanted = [
        entry._replace(shelfmark=figures(entry.shelfmark), date=_normal(entry.date.removesuffix("/None")))
        for _level, entry in _components(key)
    ]
    volumes = {entry.shelfmark for entry in wanted if entry.parent is None}
    kept, places = [], {None: None}
    for place, entry in enumerate(found):
        if entry.parent in places and (entry.parent is not None or figures(entry.shelfmark) in volumes):
            places[place] = len(kept)
            kept.append(Keyed(figures(entry.shelfmark), entry.title, _normal(entry.date), places[entry.parent]))
    return _compared(wanted, kept)


def _monuments(key, found, *, with_dates=False):
    """The upper levels only. The key makes one component of a heading and the description below it.

    A component is right if a heading has its title and parent, and the entries below have its shelfmarks. Its authors
    have reworded titles, so these need only be very alike.
    """
    below = defaultdict(list)
    for entry in found:
        parent = entry.parent
        while parent is not None and not entry.is_heading:
            below[parent].append(entry)
            parent = found[parent].parent
    headings, right, misses = {None: None}, 0, []
    for place, (level, wanted) in enumerate(_components(key)):
        if level == "subgrp" or wanted.parent not in headings:
            continue
        parent = headings[place] = headings[wanted.parent]
        shelfmarks = re.findall(r"\d{8}/\d+", re.sub(r"(\d{8}/)(\d+)-(?=\d{1,2}$)", r"\1\2-\1", wanted.shelfmark))
        if wanted.title:
            alike = {
                index: fuzz.ratio(*(_letters(re.sub(r"\(.*?\)", "", title)) for title in (wanted.title, entry.title)))
                for index, entry in enumerate(found)
                if entry.is_heading and entry.parent == parent
            }
            best = max(alike, key=alike.get, default=None)
            if best is None or alike[best] < _VERY_ALIKE:
                misses.append(Miss("missing", wanted, None, None))
                continue
            headings[place], entries = best, below[best]
        else:
            entries = [entry for entry in below[parent] if entry.shelfmark in shelfmarks]
        ends = {entry.shelfmark for entry in entries[:1] + entries[-1:]}
        if shelfmarks and ends != {*shelfmarks}:
            misses.append(Miss("shelfmark", wanted, next(iter(entries), None), None))
        elif with_dates and wanted.date and _normal(*(entry.date for entry in entries)) != _normal(wanted.date):
            misses.append(Miss("date", wanted, next(iter(entries), None), None))
        else:
            right += 1
    return Score(right, misses)
