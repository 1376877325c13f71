"""Plans a list of names. A row finds its authority record by a number, or by having been imported before."""

from collections import defaultdict
from typing import Any

from django.utils.translation import gettext as _
from rapidfuzz import fuzz
from rapidfuzz.distance import Levenshtein

from authority.description.elements import ELEMENTS, NAME_ELEMENTS
from authority.description.headings import current_keys
from authority.description.kinds import interchangeable, interchangeable_with
from authority.description.life_dates import heading_years
from authority.models import Record, RecordDraft
from authority.models.record import combined
from authority.resolving.namesakes import with_namesakes
from authority.resolving.resolver import Decisions
from authority.resolving.written import WrittenName
from authority.sharing.access import only_known
from core.accounts.rights import By
from core.db.bulk import among
from core.elements.declaration import INTERNAL, Statement, first_text
from core.elements.display import main_text
from core.text.checksums import checksum
from core.text.folding import fold
from exports.formats.common_authority.parties import names_agree
from exports.imports.name_lists.reading import ListedName, NameList
from exports.imports.records import RecordPlan
from exports.imports.report import encoding_remark
from exports.models.imports import ImportedName

_ALIKE = 80


class NameListPlan(RecordPlan):
    """A record that is there already gains the elements that it lacks. With `update` it takes the others too."""

    def __init__(self, file: str, listed: NameList, by: By, decisions: Decisions, *, update: bool) -> None:
        super().__init__(file, by, decisions)
        self.listed, self.update, self.differs = listed, update, False
        self.marks: dict[str, int] = {}
        """The digests by which the next list will know its rows, with their records."""
        entries = listed.entries
        digests, hints = _digests(entries), _hints(entries)
        found = self._found(digests, hints)
        of_row = {}
        for entry, digest, own_hints, known in zip(entries, digests, hints, found, strict=True):
            written = WrittenName(entry.name, first_text(entry.description, "existence"), entry.gnd_id)
            pk = known or self.names.record_for_row(digest, written, entry.kind, interchangeable_with(entry.kind))
            self._take(pk, entry)
            self.marks |= dict.fromkeys([digest, *own_hints], pk)
            of_row[entry.row] = str(pk)
        self.lines += [encoding_remark(listed.encoding)] if listed.encoding and listed.encoding.is_code_page else []
        self.lines += [line._replace(entry=of_row.get(line.row, "")) for line in listed.report]
        self.remark_on_namesakes()
        rows = {int(pk): row for row, pk in of_row.items()}
        for heading in with_namesakes([self.names.headings[pk] for pk in rows if pk < 0], by):
            message = _("“%(name)s” is here already. The row gets a record of its own, unless you link it.")
            self.warn(message % {"name": heading}, heading.pk, rows[heading.pk])
        self.lines.sort(key=lambda line: line.row)

    def controls(self) -> dict[str, Any]:
        encoding = str(self.listed.encoding.label) if self.listed.encoding else ""
        return {
            "encoding": encoding,
            "sheets": self.listed.sheets,
            "columns": self.listed.columns,
            "differs": self.differs,
        }

    def _found(self, digests: list[str], hints: list[list[str]]) -> list[int]:
        entries = self.listed.entries
        self.names.look_up([WrittenName("", "", entry.gnd_id, entry.key) for entry in entries])
        wanted = among([*digests, *(hint for own in hints for hint in own)])
        earlier = dict(ImportedName.objects.filter(digest__in=wanted).values_list("digest", "record"))
        now = only_known(self.by, current_keys(earlier.values()))
        earlier = {digest: now[pk] for digest, pk in earlier.items() if pk in now}
        self.load([*earlier.values(), *self.names.headings])
        found = [
            self._by_number(entry) or earlier.get(digest, 0) for entry, digest in zip(entries, digests, strict=True)
        ]
        taken = set(found)
        for place, entry in enumerate(entries):
            hinted = (pk for hint in hints[place] if (pk := earlier.get(hint)) and pk not in taken)
            if not found[place] and (pk := next((pk for pk in hinted if _is_corrected(entry, self.stored[pk])), 0)):
                message = _("This is taken for a corrected row of an earlier list, which brought “%(name)s”.")
                self.warn(message % {"name": self.stored[pk]}, pk, entry.row)
                found[place] = pk
                taken.add(pk)
        return found

    def _by_number(self, entry: ListedName) -> int:
        if pk := self.names.by_number(WrittenName("", number=entry.gnd_id), entry.kind):
            return pk
        if not (pk := self.names.by_number(WrittenName("", identifier=entry.key), entry.kind)):
            return 0
        if _may_be(entry, self.stored[pk]):
            return pk
        message = _("The list gives “%(name)s” the identifier %(identifier)s of “%(other)s”. The two were kept apart.")
        self.warn(message % {"name": entry.name, "identifier": entry.key, "other": self.stored[pk]}, row=entry.row)
        return 0

    def _take(self, pk: int, entry: ListedName) -> None:
        is_first, draft = pk not in self.drafts, self.draft_of(pk)
        self.drafts[pk] = draft
        if not is_first:
            message = _("This row and an earlier one (%(place)s) are taken for the same record.")
            self.warn(message % {"place": self.places[pk]}, pk, entry.row)
        self.places.setdefault(pk, _("Row %(row)s") % {"row": entry.row})
        if pk < 0 and is_first:
            draft.description, draft.is_incidental = dict(entry.description), False
            draft.is_publishable &= not entry.is_internal
        elif entry.is_internal and draft.is_publishable:
            message = _("The list marks “%(name)s” as internal, but it is publishable here. The row is left out.")
            self.warn(message % {"name": entry.name}, pk, entry.row)
        elif draft.is_controlled:
            self.warn(
                _("“%(name)s” is a controlled record and was left as it is.") % {"name": draft.name}, pk, entry.row
            )
        else:
            if pk in self.unknown:  # it is as if the list had brought it
                draft.is_incidental &= not draft.is_publishable
            self._complete(draft, entry, may_replace=self.update and is_first)

    def _complete(self, draft: RecordDraft, entry: ListedName, *, may_replace: bool) -> None:
        present, kept = combined(draft.description, draft.from_gnd), []
        is_from_here = bool(entry.key) and entry.key == draft.identifier
        for name, statements in entry.description.items():
            if is_from_here and name == "unmapped":
                continue
            if name not in present:
                draft.description[name] = statements
            elif draft.pk not in self.unknown and not _texts(name, statements) <= _texts(name, present[name]):
                self.differs = True
                if may_replace:
                    draft.description[name] = _replaced(name, draft.description.get(name, []), statements)
                else:
                    kept.append(str(ELEMENTS[name].label))
        if kept:
            message = _("The record says something else, and keeps it unless you choose the update")
            self.warn(message, draft.pk, entry.row, value=", ".join(kept), options=("--update",))


def _texts(name: str, statements: list[Statement]) -> set[str]:
    return {main_text(ELEMENTS[name], statement, {}) for statement in statements}


def _replaced(name: str, own: list[Statement], listed: list[Statement]) -> list[Statement]:
    """What a list cannot carry stays: the further parts of a statement that it repeats, and what is internal."""
    wanted, known = _texts(name, listed), _texts(name, own)
    kinds = {statement.get("kind") for statement in listed} if name in ("unmapped", "identifiers", "places") else None
    staying = [
        statement
        for statement in own
        if INTERNAL in statement
        or _texts(name, [statement]) <= wanted
        or (kinds and statement.get("kind") not in kinds)
    ]
    fresh = [statement for statement in listed if not _texts(name, [statement]) <= known]
    return [*staying, *fresh] if ELEMENTS[name].repeatable else (staying or fresh)[:1]


def _digests(entries: list[ListedName]) -> list[str]:
    """Namesakes whose rows differ in anything stay apart, counted in the order of the list."""
    namesakes: dict[str, dict[str, int]] = defaultdict(dict)
    digests = []
    for entry in entries:
        who = repr((entry.kind, entry.name, first_text(entry.description, "existence", "normal"), entry.key))
        count = namesakes[who].setdefault(repr(entry.description), len(namesakes[who]))
        digests.append(checksum(entry.gnd_id or f"{who}{count}"))
    return digests


def _hints(entries: list[ListedName]) -> list[list[str]]:
    """What a row keeps when its name or dates are corrected: its key, and its neighbours."""
    names = ["", *(entry.name for entry in entries), ""]
    hints = []
    for place, entry in enumerate(entries):
        before, after = names[place], names[place + 2]
        marks = (("key", entry.key), ("behind", before), ("before", after))
        hints.append([checksum(f"{kind}\n{text}") for kind, text in marks if text])
    return hints


def _is_corrected(entry: ListedName, record: Record) -> bool:
    """Either the name or the years may differ a little, but not both."""
    if (entry.gnd_id and record.gnd_id) or not interchangeable(entry.kind, record.kind):
        return False
    ours, theirs = _years(entry, record)
    if entry.name == record.name:
        is_mistyped = Levenshtein.distance(record.dates, heading_years(entry.description)) == 1
        return is_mistyped or not (ours and theirs and ours.isdisjoint(theirs))
    return ours == theirs and fuzz.ratio(fold(entry.name), fold(record.name)) >= _ALIKE + 10 * (not (ours or entry.key))


def _may_be(entry: ListedName, record: Record) -> bool:
    """Two installations with one ISIL count the same identifiers, so number, name and years must not differ."""
    if entry.gnd_id and record.gnd_id:
        return entry.gnd_id == record.gnd_id
    names = (s.get("text", "") for element in NAME_ELEMENTS for s in record.combined.get(element, ()))
    ours, theirs = _years(entry, record)
    return any(names_agree(entry.name, name) for name in names) and not (ours and theirs and ours.isdisjoint(theirs))


def _years(entry: ListedName, record: Record) -> tuple[set[str], set[str]]:
    return set(record.dates.split("-")) - {""}, set(heading_years(entry.description).split("-")) - {""}
