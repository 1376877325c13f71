"""Writes a collection's letters as CMIF."""

import datetime
import re
import uuid
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO, NamedTuple

from authority.description.headings import Heading
from cataloguing.description.references import Relation
from cataloguing.visibility import gate
from cataloguing.visibility.reading import UnitInContext
from core.dates import overall
from core.db.bulk import among, chunks
from core.elements.declaration import Statement
from core.elements.parts import spans_of
from core.models import Institution
from core.text.folding import clean_line
from core.vocabularies.actor_roles import ADDRESSEES, WRITERS, has_role, keys_of, role_key
from core.vocabularies.rights_statements import licence_name
from exports.formats.cmif.letters import Letters
from exports.formats.common.addresses import permalink
from exports.formats.common.wording import actors_as, citation_of, reading_of, title_of
from exports.formats.xml import Node, add, new_root
from exports.formats.xml.writing import GrowingFile

NAMESPACE = "http://www.tei-c.org/ns/1.0"
CC_BY, CC_ZERO = "https://creativecommons.org/licenses/by/4.0/", "https://creativecommons.org/publicdomain/zero/1.0/"
CARRIED = frozenset({"shelfmark", "actors", "dates", "places", "related_units"})
_XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
_SENT_FROM, _SENT_TO = keys_of("Entstehungsort", "Absendeort", "Poststempelort"), keys_of("Zielort", "Empfangsort")
_NOT_OF_SENDING = keys_of("Empfang", "Abschrift", "Veröffentlichung")
_RECEIPT, _POSTMARK = role_key("Empfang"), role_key("Poststempel")
_IN_CONTEXT = {Relation.REPLY_TO: "prev", Relation.ANSWERED_BY: "next"}
_DOUBTED = re.compile(r"vermut|wohl|unsicher|fraglich|\?", re.IGNORECASE)
_INFERRED = re.compile(r"ermittelt|erschlossen|poststempel", re.IGNORECASE)


class _File(NamedTuple):
    address: str
    pattern: re.Pattern[str]


_FILES = {
    "geonames": _File("https://www.geonames.org/", re.compile(r"geonames\.org/([0-9]+)")),
    "viaf": _File("https://viaf.org/viaf/", re.compile(r"viaf\.org/(?:\w\w/)?viaf/([0-9]+)")),
}


def licence_of(institution: Institution) -> str:
    """The one of CMIF's two licences that the institution has chosen; CC BY if it has chosen none, else nothing."""
    chosen = institution.metadata_licence.partition("://")[2].removeprefix("www.") or CC_BY.partition("://")[2]
    return next((known for known in (CC_BY, CC_ZERO) if f"https://{chosen}/".startswith(known)), "")


def write_cmif(units: Iterator[UnitInContext], changed_at: datetime.datetime, file: IO[bytes], base_url: str) -> None:
    """`changed_at` is the last change to any of the units."""
    top = next(units)
    root, source = new_root(NAMESPACE, "TEI"), _source_id(top)
    header = add(root, "teiHeader")
    _describe_file(add(header, "fileDesc"), top, changed_at, source, base_url)
    profile, output = add(header, "profileDesc"), GrowingFile(root, file)
    for letters in chunks(Letters().among(chain([top], units)), 1000):
        addresses = _addresses({link["record"] for letter in letters for link in letter.get("places")}, "geonames")
        actors = {heading.pk for letter in letters for heading, _link in letter.links("actors") if not heading.gnd_id}
        addresses |= _addresses(actors, "viaf")
        for letter in letters:
            attributes = {"key": letter.shelfmark or letter.identifier, "source": f"#{source}"}
            if base_url:
                attributes["ref"] = permalink(base_url, letter.identifier)
            output.before_record_in(profile)
            entry = add(profile, "correspDesc", None, attributes)
            _describe_letter(entry, letter, addresses)
            _add_context(entry, letter, base_url)
    add(add(add(root, "text"), "body"), "p")
    output.finish()


def _source_id(top: UnitInContext) -> str:
    """A UUID that stays the same and, being an XML ID, begins with a letter."""
    name = str(uuid.uuid5(uuid.NAMESPACE_URL, f"info:konvolut/cmif/{top.identifier}"))
    return "abcdef"[int(name[0], 16) % 6] + name[1:]


def _describe_file(
    description: Node, top: UnitInContext, changed_at: datetime.datetime, source: str, base_url: str
) -> None:
    institution = top.institution
    name = clean_line(institution.name)
    titles = add(description, "titleStmt")
    add(titles, "title", f"Briefe in: {title_of(top)}")
    editor = add(titles, "editor", f"{name} " if institution.email else name)
    if institution.email:
        add(editor, "email", institution.email)
    publication = add(description, "publicationStmt")
    add(publication, "publisher", name)
    address = f"{permalink(base_url, top.identifier)}cmif.xml" if base_url else f"urn:uuid:{source}"
    add(publication, "idno", address, {"type": "url"})
    changed = changed_at.astimezone(datetime.UTC)
    add(publication, "date", None, {"when": f"{changed:%Y-%m-%dT%H:%M:%SZ}"})
    licence = licence_of(institution)
    add(add(publication, "availability"), "licence", licence_name(licence), {"target": licence})
    citation = ", ".join(filter(None, (f"{name}: {title_of(top)}", top.shelfmark, permalink(base_url, top.identifier))))
    add(add(description, "sourceDesc"), "bibl", citation, {"type": "online", _XML_ID: source})


def _describe_letter(entry: Node, letter: UnitInContext, addresses: dict[int, str]) -> None:
    sent, received = (add(entry, "correspAction", None, {"type": kind}) for kind in ("sent", "received"))
    _add_parties(sent, actors_as(letter, WRITERS), addresses)
    _add_parties(received, actors_as(letter, ADDRESSEES), addresses)
    for heading, link in letter.links("places"):
        roles, reference = link.get("roles", ()), {"ref": addresses[heading.pk]} if heading.pk in addresses else {}
        if not roles or has_role(roles, _SENT_FROM):
            add(sent, "placeName", heading.name, reference | _certainty(link))
        if has_role(roles, _SENT_TO):
            add(received, "placeName", heading.name, reference | _certainty(link))
    dates = [(role_key(date.get("kind", "")), date) for date in letter.get("dates") if spans_of([date])]
    written = [date for kind, date in dates if kind not in _NOT_OF_SENDING and kind != _POSTMARK]
    _add_date(sent, written or [date for kind, date in dates if kind == _POSTMARK], letter)
    _add_date(received, [date for kind, date in dates if kind == _RECEIPT], letter)


def _add_context(entry: Node, letter: UnitInContext, base_url: str) -> None:
    """The letters that it answers, and those that answer it."""
    replies = [related for related in letter.related if related.relation in _IN_CONTEXT]
    context = add(entry, "correspContext") if replies else entry
    for relation, other, *_marks in replies:
        target = {"target": permalink(base_url, other.identifier)} if base_url else {}
        add(context, "ref", citation_of(other, letter), {"type": _IN_CONTEXT[relation]} | target)


def _add_parties(action: Node, parties: list[tuple[Heading, Statement]], addresses: dict[int, str]) -> None:
    """Nobody is taken from the units above: the letter may name someone who is held back."""
    for heading, link in parties:
        address = heading.gnd_uri if heading.gnd_id else addresses.get(heading.pk)
        reference = {"ref": address} if address else {}
        add(action, "orgName" if heading.kind == "body" else "persName", heading.name, reference | _certainty(link))
    if not parties:
        add(action, "persName", "Unknown")


def _certainty(statement: Statement) -> dict[str, str]:
    if "remark" not in statement:
        return {}
    if _DOUBTED.search(statement["remark"]):
        return {"evidence": "conjecture", "cert": "low"}
    return {"evidence": "conjecture"} if _INFERRED.search(statement["remark"]) else {}


def _add_date(action: Node, dates: list[Statement], letter: UnitInContext) -> None:
    """A range that is stated plainly is a duration; a vague or open one is some time within."""
    span = overall(spans_of(dates))
    if span is None:
        return
    reading, attributes = reading_of(dates[0]), _certainty(dates[0])
    if reading.inferred:
        attributes["evidence"] = "conjecture"
    if reading.approximate or "?" in dates[0].get("text", ""):
        attributes["cert"] = "low"
    if span.start == span.end:
        bounds = {"when": span.start}
    elif span.is_closed and (letter.level == "file" or not attributes):
        bounds = {"from": span.start, "to": span.end}
    else:
        bounds = {name: end for name, end in (("notBefore", span.start), ("notAfter", span.end)) if end}
    add(action, "date", None, bounds | attributes)


def _addresses(pks: Iterable[int], file: str) -> dict[int, str]:
    """For each of these records that has one, its address in GeoNames or VIAF."""
    addresses = {}
    for chunk in chunks(pks):
        for record in gate.public_records().filter(pk__in=among(chunk)):
            for identifier in gate.public_record_description(record.combined).get("identifiers", ()):
                if number := _number_in(file, identifier):
                    addresses[record.pk] = _FILES[file].address + number
    return addresses


def _number_in(file: str, identifier: Statement) -> str:
    text = identifier.get("text", "")
    if match := _FILES[file].pattern.search(f"{identifier.get('url', '')} {text}"):
        return match[1]
    return text if identifier.get("kind", "").lower() == file and text.isascii() and text.isdigit() else ""
