"""Imports a list of names. A row finds its authority record by a number, or by having been imported before."""

from collections import defaultdict
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.description.elements import NAME_ELEMENTS
from authority.description.headings import current_keys
from authority.description.life_dates import heading_years
from authority.models import Record, RecordDraft
from authority.models.record import combined
from authority.sharing.access import as_read_by, known_among, only_known
from authority.sharing.rights import exchange_right, home_of
from authority.store.records import load_known, load_records, new_records, save_as_read
from cataloguing.cells.names import records_with
from core.accounts.rights import By
from core.db.bulk import among
from core.elements.declaration import first_text
from core.history.recording import changing
from core.text.checksums import checksum
from exports.formats.common_authority.parties import names_agree
from exports.imports.name_lists.reading import ListedName
from exports.models.imports import ImportedName


class ImportedNames(NamedTuple):
    change_set: int | None
    identifiers: list[str]
    new: int
    warnings: list[str]

    def __str__(self) -> str:
        message = _("Authority records: %(new)s new, %(known)s there already.")
        return message % {"new": self.new, "known": len(self.identifiers) - self.new}


def import_names(entries: list[ListedName], name: str, *, by: By) -> ImportedNames:
    """A record that is there already gains only the elements that it lacks."""
    rows = list(zip(_digests(entries), entries, strict=True))
    with changing(by, gettext_noop("List of names imported"), exchange_right(by), None, name) as log:
        by_key, warnings = _by_identifier(entries, by)
        found = _known(rows, by_key, by)
        drafts = {pk: as_read_by(by, record).draft() for pk, record in load_records(set(found.values())).items()}
        for pk in drafts.keys() - known_among(by, drafts):  # it is as if the list had brought it
            drafts[pk].is_incidental &= not drafts[pk].is_publishable
        fresh = {digest: entry.kind for digest, entry in rows if digest not in found}
        made = new_records(list(fresh.values()), home_of(by, exchange_right(by)))
        drafts |= {draft.pk: draft for draft in made}
        found |= {digest: draft.pk for digest, draft in zip(fresh, made, strict=True)}
        for digest, entry in rows:
            _complete(drafts[found[digest]], entry, is_new=digest in fresh)
        save_as_read(log, drafts.values())
        ImportedName.objects.filter(digest__in=among(fresh)).delete()
        ImportedName.objects.bulk_create(ImportedName(digest=digest, record=found[digest]) for digest in fresh)
    identifiers = list(dict.fromkeys(drafts[found[digest]].identifier for digest, _entry in rows))
    return ImportedNames(None if log.is_empty else log.change_set.pk, identifiers, len(made), warnings)


def _digests(entries: list[ListedName]) -> list[str]:
    """Namesakes whose rows differ in anything stay apart, counted in the order of the list."""
    namesakes: dict[str, dict[str, int]] = defaultdict(dict)
    digests = []
    for entry in entries:
        who = repr((entry.kind, entry.name, first_text(entry.description, "existence", "normal"), entry.key))
        count = namesakes[who].setdefault(repr(entry.description), len(namesakes[who]))
        digests.append(checksum(entry.gnd_id or f"{who}{count}"))
    return digests


def _by_identifier(entries: list[ListedName], by: By) -> tuple[dict[int, int], list[str]]:
    """By the row's place in the list, with a warning for each identifier that stands for someone else here."""
    pks = dict(records_with("identifier", {entry.key for entry in entries if entry.key}))
    records, found, warnings = load_known(by, pks.values()), {}, []
    message = _("The list gives “%(name)s” the identifier %(identifier)s of “%(other)s”. The two were kept apart.")
    for place, entry in enumerate(entries):
        if not (record := records.get(pks.get(entry.key, 0))):
            continue
        record = as_read_by(by, record)
        if _may_be(entry, record):
            found[place] = record.pk
        else:
            warnings.append(message % {"name": entry.name, "identifier": entry.key, "other": record})
    return found, warnings


def _may_be(entry: ListedName, record: Record) -> bool:
    """Two installations with one ISIL count the same identifiers, so number, name and years must not differ."""
    if entry.gnd_id and record.gnd_id:
        return entry.gnd_id == record.gnd_id
    names = (s.get("text", "") for element in NAME_ELEMENTS for s in record.combined.get(element, ()))
    ours, theirs = (set(years.split("-")) - {""} for years in (record.dates, heading_years(entry.description)))
    return any(names_agree(entry.name, name) for name in names) and not (ours and theirs and ours.isdisjoint(theirs))


def _known(rows: list[tuple[str, ListedName]], by_key: dict[int, int], by: By) -> dict[str, int]:
    digests = among(digest for digest, _entry in rows)
    earlier = dict(ImportedName.objects.filter(digest__in=digests).values_list("digest", "record"))
    now = only_known(by, current_keys(earlier.values()))
    by_number = dict(records_with("gnd_id", {entry.gnd_id for _digest, entry in rows if entry.gnd_id}))
    found = (
        (digest, by_number.get(entry.gnd_id) or by_key.get(place) or now.get(earlier.get(digest, 0)))
        for place, (digest, entry) in enumerate(rows)
    )
    return {digest: pk for digest, pk in found if pk}


def _complete(draft: RecordDraft, entry: ListedName, *, is_new: bool) -> None:
    if is_new:
        draft.gnd_id = entry.gnd_id or None
    if not draft.is_controlled:
        present = combined(draft.description, draft.from_gnd)
        draft.description |= {name: statements for name, statements in entry.description.items() if name not in present}
