"""Adds a file's statements to a record, without overwriting what was done here.

The record's identifier at its source remembers, in its `origin`, what the file said last time. So a statement that was
changed or removed here does not come back, and one that the source has withdrawn goes if nobody has touched it.
"""

from typing import NamedTuple

from authority.description.elements import ELEMENTS, NAME_ELEMENTS
from authority.models import RecordDraft
from authority.models.record import combined
from authority.models.relation import STATED
from core.elements.declaration import INTERNAL, ORIGIN, Statement, as_statement
from core.elements.statements import filled
from exports.formats.common_authority.incoming import (
    Incoming,
    Stated,
    digest,
    joined,
    relation_as_text,
    statement_digest,
)

_SAID, _FINGERPRINT = "said", "fingerprint"
_HIDDEN = "!"
"""Precedes the digest of what a file has marked as internal. Alone, it says so of the whole record."""
_WRITTEN_BY_THE_EXPORT = ("resources", "maintenance_notes", "unmapped", "status", "places", "rules", "identifiers")


class News(NamedTuple):
    """Of a source: the relations that it has not stated before, and the digests of all that it no longer says."""

    stated: list[Stated]
    withdrawn: set[str]


def source_of(incoming: Incoming) -> tuple[str, str]:
    """The agency and its identifier. Where either is missing, the content has to tell records apart."""
    if incoming.agency and incoming.record_id:
        return incoming.agency, joined(incoming.record_id, incoming.distinction, by="#")
    content = [incoming.kind, incoming.name, incoming.record_id or incoming.description]
    return incoming.agency or "Import", f"{incoming.record_id}#{digest(content)}"


def take_over(draft: RecordDraft, incoming: Incoming) -> News:
    """Changes the draft, and gives what is left to do for the relations."""
    source = _source_statement(draft, incoming)
    earlier = source.get(ORIGIN, {}).get(_SAID, {})
    before = set(earlier.get(incoming.format, "").split())
    stated_now = [(statement_digest(name, s), s) for name, group in incoming.description.items() for s in group]
    now = {said for said, _statement in stated_now} | {stated.digest for stated in incoming.relations}
    marked = {said for said, statement in stated_now if INTERNAL in statement}
    now |= {_HIDDEN + said for said in marked} | (set() if incoming.is_publishable else {_HIDDEN})
    if now == before:
        return News([], set())
    _hide(draft, {said for said in marked & before if _HIDDEN + said not in before})
    new = [stated for stated in incoming.relations if stated.digest not in before]
    if is_public_here_only(draft, incoming):
        _hide(draft, set() if _HIDDEN in before else before & now)
        incoming.mark_internal()
        _add(draft, "unmapped", [relation_as_text(s.role, s.name, s.address, s.dates, s.note) for s in new], incoming)
        new = []
    _withdraw(draft, withdrawn := before - now - _said_by_others(draft, source, incoming.format))
    for name, statements in incoming.description.items():
        _add(draft, name, [s for s in statements if statement_digest(name, s) not in before], incoming)
    if not draft.name:
        draft.description["name"] = incoming.description.get("name", [])
    key = statement_digest("identifiers", source)
    others = [s for s in draft.description.get("identifiers", ()) if statement_digest("identifiers", s) != key]
    origin = source.get(ORIGIN, {}) | {_SAID: earlier | {incoming.format: " ".join(sorted(now))}}
    origin |= {_FINGERPRINT: incoming.fingerprint} if incoming.fingerprint else {}
    draft.description["identifiers"] = [source | {ORIGIN: origin}, *others]
    for stated in new:
        stated.origin[STATED] = {stated.digest: [stated.note, stated.dates]}
    return News(new, withdrawn)


def complete(draft: RecordDraft, incoming: Incoming) -> None:
    """A file that was exported from here adds only names, and elements that the record lacks."""
    present = combined(draft.description, draft.from_gnd)
    if is_public_here_only(draft, incoming):
        incoming.mark_internal()
        incoming.relations = []
    for name, statements in incoming.description.items():
        if name in NAME_ELEMENTS or (name not in present and name not in _WRITTEN_BY_THE_EXPORT):
            _add(draft, name, statements, incoming)


def is_public_here_only(draft: RecordDraft, incoming: Incoming) -> bool:
    """The file is internal as a whole, and the record that it adds to is not."""
    return draft.is_publishable and not incoming.is_publishable


def fingerprint_at_source(draft: RecordDraft, incoming: Incoming) -> str:
    """The one that the last file with this agency and identifier had."""
    return str(_source_statement(draft, incoming).get(ORIGIN, {}).get(_FINGERPRINT, ""))


def _hide(draft: RecordDraft, digests: set[str]) -> None:
    """What a file brought as public and now calls internal."""
    for name in draft.description.keys() - {"name"} if digests else ():
        draft.description[name] = [
            s | {INTERNAL: True} if statement_digest(name, s) in digests else s for s in draft.description[name]
        ]


def _source_statement(draft: RecordDraft, incoming: Incoming) -> Statement:
    kind, text = source_of(incoming)
    stored = (s for s in draft.description.get("identifiers", ()) if (s.get("kind"), s.get("text")) == (kind, text))
    is_shown = text == incoming.record_id and not (incoming.has_internal_id or is_public_here_only(draft, incoming))
    return next(stored, filled({"text": text, "kind": kind, INTERNAL: not is_shown}))


def _said_by_others(draft: RecordDraft, source: Statement, format: str) -> set[str]:
    return {
        said
        for statement in draft.description.get("identifiers", ())
        for other, digests in statement.get(ORIGIN, {}).get(_SAID, {}).items()
        if statement is not source or other != format
        for said in digests.split()
    }


def _withdraw(draft: RecordDraft, digests: set[str]) -> None:
    kept = {
        name: [s for s in statements if INTERNAL in s or statement_digest(name, s) not in digests]
        for name, statements in draft.description.items()
    }
    draft.description = {name: statements for name, statements in kept.items() if statements}


def _add(draft: RecordDraft, name: str, statements: list[Statement], incoming: Incoming) -> None:
    present = combined(draft.description, draft.from_gnd)
    if name in NAME_ELEMENTS and "name" in present:
        names = {s.get("text") for element in NAME_ELEMENTS for s in present.get(element, ())}
        statements = [s for s in statements if s["text"] not in names or "dates" in s]
        if name == "name":
            mark = {INTERNAL: True} if is_public_here_only(draft, incoming) else {}
            name, statements = "variant_names", [as_statement(statement | mark) for statement in statements]
    if name in present and not ELEMENTS[name].repeatable:
        return
    known = {statement_digest(name, s) for s in present.get(name, ())}
    if new := [s for s in statements if statement_digest(name, s) not in known]:
        draft.description[name] = [*draft.description.get(name, ()), *new]
