"""Cuts what a file says of a unit into the pieces that can be told apart: a paragraph, a date, a name in one role."""

import re
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from html import unescape
from typing import NamedTuple

from cataloguing.description.elements import LINK_ELEMENTS
from cataloguing.visibility.closure import today
from core.elements.declaration import INTERNAL, ORIGIN, Statement
from core.elements.statements import filled, without
from core.text.checksums import json_checksum
from core.text.prose import prose_blocks, prose_from_blocks, prose_text
from core.vocabularies.rights_statements import licence_name
from exports.formats.common.addresses import site_of_own_copy
from exports.formats.common.wording import PROSE_ELEMENTS, is_relation_line, reading_of
from exports.formats.ead.mapping import ENCLOSED_IN, IN_PHYSDESC
from exports.formats.ead.reading.mentions import StatedName
from exports.formats.ead.reading.outline import FileUnit, FindingAid
from exports.formats.ead.writing.did import COPY_DETAILS
from exports.imports.ead.baseline import AUDIENCE, INCIDENTAL, LEVEL
from exports.imports.ead.own.exports import Form

_JOINT = "; "
_JOINED = (IN_PHYSDESC.keys() - {"scripts", "technique"}) | {"containers", "dates", "finding_aid_authors"}
_COPY = re.compile(
    "(?P<text>.*?)" + "".join(f"(?: ?{label}: (?P<{part}>.+?))?" for part, label in COPY_DETAILS.items()), re.DOTALL
)
_MEDIA_TYPE = re.compile(r" ?\b(?:TEXT|VOLLTEXT|BILD|AUDIO|SONSTIGES)$")
_CLOSURE = re.compile(r"<p>(?:Gesperrt bis (\d\d)\.(\d\d)\.(\d{4})|Bis auf Weiteres gesperrt)</p>")
_MERE_LINK = re.compile(r'<p><a href="([^"]*)">([^<]*)</a></p>')
_MOST_COMPARED = 20
"""So many pieces on, one is no longer taken for a corrected form of another."""


class Piece(NamedTuple):
    element: str
    parts: Statement
    key: str
    """The same for pieces that say the same."""
    text: str
    subject: str
    """What it is about, if that can stay while its parts change: a name, an address, or else its text."""
    number: int
    """Of the statement that it was cut from."""
    name: StatedName | None = None
    is_cut: bool = False

    @property
    def is_closure(self) -> bool:
        return self.element == "access" and _CLOSURE.fullmatch(self.parts["text"]) is not None


Pieces = dict[str, list[Piece]]
Said = dict[str, str]
"""A checksum for each element, and the level and the audience."""


def pieces_of(aid: FindingAid, entry: FileUnit, form: Form) -> Pieces:
    pieces: Pieces = defaultdict(list)
    for element, statements in aid.description_of(entry).items():
        for number, statement in enumerate(statements if element not in INCIDENTAL else ()):
            name = aid.context.mentions.by_key[statement["record"]] if element in LINK_ELEMENTS else None
            cuts = list(_cut(element, without(statement, ORIGIN), form))
            for parts in cuts:
                if not _is_frame(element, parts, form):
                    text = name.name if name else _text_of(element, parts)
                    subject = _subject_of(name, form) if name else parts.get("url") or text
                    key = json_checksum(_gist(element, parts, subject) if form is Form.RETURNED else parts)
                    origin = filled({ORIGIN: len(cuts) == 1 and statement.get(ORIGIN)})
                    pieces[element].append(
                        Piece(element, parts | origin, key, text, subject, number, name, len(cuts) > 1)
                    )
    return dict(pieces)


def stored_pieces(element: str, statements: Sequence[Statement]) -> list[Piece]:
    """Each statement as one piece."""
    pieces = []
    for number, statement in enumerate(statements):
        text = _text_of(element, statement)
        subject = str(statement.get("record") or statement.get("url") or text)
        pieces.append(Piece(element, statement, json_checksum(without(statement, ORIGIN)), text, subject, number))
    return pieces


def said_in(pieces: Pieces, entry: FileUnit) -> Said:
    """Another order of statements makes no difference, since EAD groups them by kind. That of paragraphs does."""
    said = {LEVEL: entry.level, AUDIENCE: str(entry.is_internal)}
    for element, some in pieces.items():
        keys = [piece.key for piece in some]
        said[element] = json_checksum(keys if element in PROSE_ELEMENTS else sorted(keys))
    return said


def unlike(one: Said, other: Said) -> set[str]:
    return {element for element, _checksum in one.items() ^ other.items()}


class Pairing(NamedTuple):
    """By the indexes of the pieces."""

    same: dict[int, int]
    """The old piece of each new one that says the same."""
    changed: dict[int, int]
    """The old piece of each new one that has taken its place."""
    removed: list[int]
    added: list[int]
    distance: float


def paired(old: Sequence[Piece], new: Sequence[Piece]) -> Pairing:
    left, right = dict(enumerate(old)), dict(enumerate(new))
    same = _take_ends(left, right)
    same |= _take_pairs(left, right, {n: p.key for n, p in left.items()}, {n: p.key for n, p in right.items()})
    changed = _take_pairs(left, right, *({n: p.subject for n, p in side.items()} for side in (left, right)))
    changed |= _take_similar(left, right)
    # What stands where something else stood has replaced it. A name or a unit is itself or nothing.
    places = _places(left, len(old), {n: n for n in same.values()}), _places(right, len(new), same)
    replaced = {} if any(p.name or "unit" in p.parts for p in left.values()) else _take_pairs(left, right, *places)
    distance = len(changed) / 2 + len(replaced) + len(left) + len(right)
    return Pairing(same, changed | replaced, list(left), list(right), distance)


def _take_ends(left: dict[int, Piece], right: dict[int, Piece]) -> dict[int, int]:
    """What is the same at the start and at the end goes first, so that of two equal pieces the right one is left."""
    pairs = {}
    for step in (1, -1):
        for old, new in zip(list(left)[::step], list(right)[::step], strict=False):
            if left[old].key != right[new].key:
                break
            pairs[new] = old
            del left[old], right[new]
    return pairs


def _take_pairs(
    left: dict[int, Piece], right: dict[int, Piece], left_marks: dict[int, str], right_marks: dict[int, str]
) -> dict[int, int]:
    waiting: dict[str, deque[int]] = defaultdict(deque)
    for index, mark in left_marks.items():
        waiting[mark].append(index)
    pairs = {index: waiting[mark].popleft() for index, mark in right_marks.items() if waiting[mark]}
    for new, old in pairs.items():
        del left[old], right[new]
    return pairs


def _take_similar(left: dict[int, Piece], right: dict[int, Piece]) -> dict[int, int]:
    pairs: dict[int, int] = {}
    waiting = deque(left)
    for new, piece in list(right.items()):
        near = [waiting[number] for number in range(min(len(waiting), _MOST_COMPARED))]
        likeness, old = max(((_likeness(left[old].text, piece.text), -old) for old in near), default=(0, 0))
        if likeness >= 0.7 and "unit" not in piece.parts:
            waiting.remove(pairs.setdefault(new, -old))
            del left[-old], right[new]
    return pairs


def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one[:150], other[:150]).ratio()


def _places(open_ones: dict[int, Piece], count: int, settled: dict[int, int]) -> dict[int, str]:
    """For each piece that has no partner yet, the last old one before it that has."""
    places, last = {}, -1
    for index in range(count):
        last = settled.get(index, last)
        if index in open_ones:
            places[index] = str(last)
    return places


def _cut(element: str, statement: Statement, form: Form) -> Iterator[Statement]:
    text = statement.get("text", "")
    if len(statement.get("roles", ())) > 1:
        yield from (statement | {"roles": [role]} for role in statement["roles"])
    elif form is Form.FULL:
        yield statement
    elif element in PROSE_ELEMENTS:
        yield from (statement | {"text": prose_from_blocks([block])} for block in prose_blocks(text))
    elif element == "digital_copies":
        details = _COPY.fullmatch(_MEDIA_TYPE.sub("", text) if form.is_for_ddb else text)
        yield without(statement, "text") | filled(details.groupdict() if details else {})
    elif element in _JOINED and _JOINT in text and not form.is_for_ddb:
        for part in filter(None, map(str.strip, text.split(_JOINT))):
            normal = reading_of({"text": part}).normal if element == "dates" else ""
            yield without(statement, "normal") | filled({"text": part, "normal": normal})
    else:
        yield statement


def _is_frame(element: str, parts: Statement, form: Form) -> bool:
    """It is not of this unit's description, but follows from settings, the calendar, its files or another unit."""
    text, heading = parts.get("text", ""), parts.get("heading")
    if (element, heading) == ("contents", ENCLOSED_IN):
        return form is not Form.FULL or INTERNAL in parts
    if form is Form.FULL:
        return False
    if element == "digital_copies":
        return bool(site_of_own_copy(parts["url"]))  # the site may have had another address then
    if element == "notes" and is_relation_line(prose_text(text)):
        return True
    if element == "unmapped":
        return parts.get("kind", "").startswith(("eadheader/", "repository"))
    if element == "access" and (closure := _CLOSURE.fullmatch(text)) and closure[1]:
        return int(closure[3] + closure[2] + closure[1]) < today()
    if not form.is_for_ddb:
        return False
    if element in ("finding_aids", "use_conditions") and (link := _MERE_LINK.fullmatch(text)):
        address = unescape(link[1])
        return "/katalog/einheit/" in address or unescape(link[2]) == licence_name(address)
    return (element, heading) == ("notes", "Enthalten in")


def _text_of(element: str, parts: Statement) -> str:
    text = parts.get("text") or parts.get("url") or parts.get("unit") or parts.get("code") or ""
    return prose_text(text) if element in PROSE_ELEMENTS else text


def _subject_of(name: StatedName, form: Form) -> str:
    """Kalliope adds life dates and numbers of its own to a name."""
    return name.gnd_id or (name.name if form is Form.RETURNED else f"{name.name}|{name.dates}|{name.number}")


def _gist(element: str, parts: Statement, subject: str) -> list[object]:
    """What is left of a piece when another system has put its own labels on it."""
    if element == "dates":
        return [reading_of(parts).normal or subject, INTERNAL in parts]
    is_link_or_copy = "record" in parts or "url" in parts
    details = [parts.get("roles"), parts.get("remark"), parts.get("text")] if is_link_or_copy else []
    return [parts.get("code") or " ".join(subject.split()), INTERNAL in parts, *details]
