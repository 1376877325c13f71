"""Incoming records into the authority file, as one change set. A record is found by a number, never by its name."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.gnd.lookup import holders_of
from authority.models import RecordDraft
from authority.search.identifiers import records_by_identifier
from authority.sharing.access import as_read_by, known_among, only_known, readable_rows
from authority.sharing.rights import exchange_right, home_of, may_publish
from authority.store.records import load_records, new_records, save_as_read
from core.accounts.rights import By
from core.db.serials import xml_id
from core.history.recording import changing
from core.jobs import Progress, no_progress
from core.models import Institution
from exports.formats.common_authority.incoming import Incoming, Stated, digest
from exports.formats.common_authority.parties import FROM_HERE, own_agencies, records_named
from exports.imports.authorities.files import read_files
from exports.imports.authorities.recognition import Past, pasts_of
from exports.imports.authorities.relating import relate, withdraw
from exports.imports.authorities.updating import (
    complete,
    fingerprint_at_source,
    is_public_here_only,
    source_of,
    take_over,
)

_USABLE_IDENTIFIER = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.:-]{0,99}")


class RecordStatus(StrEnum):
    NEW = "new"
    UPDATED = "updated"
    UNCHANGED = "unchanged"


@dataclass
class ImportedRecord:
    pk: int
    identifier: str
    name: str
    state: RecordStatus
    unmapped: list[str]


@dataclass
class AuthorityReport:
    outcomes: list[ImportedRecord]
    warnings: list[str]
    relations: int
    withdrawn: int
    change_set: int | None

    @property
    def summary(self) -> str:
        message = _("Authority records: %(new)s new, %(updated)s updated, %(unchanged)s unchanged.")
        states = Counter(outcome.state for outcome in self.outcomes)
        relations = _("Relations added or linked: %(count)s.") % {"count": self.relations}
        if self.withdrawn:
            relations += " " + _("Relations that their file no longer states: %(count)s.") % {"count": self.withdrawn}
        return f"{message % {state.value: states[state] for state in RecordStatus}} {relations}"


def import_authorities(
    paths: Sequence[Path], *, by: By, progress: Progress = no_progress, encoding: str = ""
) -> AuthorityReport:
    """`encoding` is for XML files that do not declare theirs rightly."""
    records, warnings = read_files(paths, progress, encoding)
    subject = ", ".join(path.name for path in paths)
    with changing(by, gettext_noop("Authority records imported"), exchange_right(by), None, subject) as log:
        batch = _Batch(records, by, warnings)
        stated = [(pk, incoming.agency, one) for incoming in records for pk, one in batch.take(incoming)]
        outcomes = list(batch.outcomes())
        save_as_read(log, batch.drafts.values())
        withdrawn = withdraw(log, batch.withdrawn)
        written = relate(log, stated, batch.drafts.keys(), warnings)
    return AuthorityReport(outcomes, warnings, written, withdrawn, None if log.is_empty else log.change_set.pk)


def _is_counted_by_konvolut(incoming: Incoming) -> bool:
    return bool(re.fullmatch(rf"(KV|{re.escape(xml_id(incoming.agency))})-N\d+", incoming.record_id))


def _distinguished(incoming: Incoming) -> Incoming:
    return replace(incoming, distinction=digest(incoming.gnd_id or incoming.fingerprint or incoming.name))


class _Batch:
    def __init__(self, records: list[Incoming], by: By, warnings: list[str]) -> None:
        numbers = {number for r in records for number in (r.gnd_id, *r.former_gnd_ids) if number}
        ids = list({r.record_id for r in records})
        self.by_number = {number: record.pk for number, record in holders_of(numbers).items()}
        sources = map(source_of, [*records, *map(_distinguished, records)])
        self.by_source, named = records_by_identifier(sources, readable_rows(by)), records_named(ids)
        self.by_identifier, self.agencies = only_known(by, named), own_agencies()
        self.identifiers, self.numbers = set(named), {*numbers, *holders_of(ids)}
        """Those that are taken, in any institution."""
        found = load_records({*self.by_number.values(), *self.by_source.values(), *self.by_identifier.values()})
        self.stored = {pk: as_read_by(by, record) for pk, record in found.items()}
        self.unknown = found.keys() - known_among(by, found)
        self.pasts = pasts_of({*self.by_source.values(), *self.by_identifier.values()})
        self.institution: Institution | None = home_of(by, exchange_right(by))
        self.is_incidental = not may_publish(by)
        self.drafts: dict[int, RecordDraft] = {}
        self.warnings = warnings
        self.withdrawn: dict[int, set[str]] = {}
        self._in_files = set(ids)

    def take(self, incoming: Incoming) -> list[tuple[int, Stated]]:
        if incoming.is_deleted:
            message = _("The file marks %(record)s as deleted. Nothing was deleted here.")
            known = self._known(incoming)
            self.warnings.append(message % {"record": self._draft(known).name if known else incoming.record_id})
            return []
        own = self._exported_from(incoming)
        if not (pk := own or self._known(incoming)) and not incoming.name:
            message = _("%(record)s has no name and is not known here. It was left out.")
            self.warnings.append(message % {"record": incoming.record_id})
            return []
        draft = self._draft(pk) if pk else self._new(incoming)
        self.drafts[draft.pk] = draft
        if draft.is_controlled:
            self.warnings.append(_("“%(name)s” is a controlled record and was left as it is.") % {"name": draft.name})
            return []
        if own and draft.is_incidental:  # its export says "internal" only because no public unit linked to it
            incoming.is_publishable = True
        if is_public_here_only(draft, incoming):
            message = _("The file marks “%(name)s” as internal, but it is publishable here. What it adds is internal.")
            self.warnings.append(message % {"name": draft.name})
        else:
            self._number(draft, incoming)
            if draft.pk in self.unknown and draft.is_publishable:  # it is as if the file had brought it
                draft.is_incidental = self.is_incidental
        if own:
            complete(draft, incoming)
            for stated in incoming.relations:
                stated.origin[FROM_HERE] = True
            return [(draft.pk, stated) for stated in incoming.relations if not stated.origin.get("from_gnd")]
        self.by_source[source_of(incoming)] = draft.pk
        news = take_over(draft, incoming)
        if news.withdrawn:
            self.withdrawn.setdefault(draft.pk, set()).update(news.withdrawn)
        return [(draft.pk, stated) for stated in news.stated]

    def outcomes(self) -> Iterator[ImportedRecord]:
        for pk, draft in self.drafts.items():
            state = RecordStatus.NEW
            if pk in self.stored:
                state = RecordStatus.UNCHANGED if self.stored[pk].draft() == draft else RecordStatus.UPDATED
            unmapped = sorted({statement.get("kind", "") for statement in draft.description.get("unmapped", ())})
            yield ImportedRecord(pk, draft.identifier, draft.name, state, unmapped)

    def _exported_from(self, incoming: Incoming) -> int | None:
        """A file from the institution's former system has our ISIL too, but does not list itself as its source."""
        pk = self.by_identifier.get(incoming.record_id)
        if incoming.agency not in self.agencies or pk not in self.stored or not self._fits(pk, incoming):
            return None
        listed = {(one.get("kind"), one["text"]) for one in incoming.description.get("identifiers", ())}
        source, past = source_of(incoming), self._past(pk)
        if self.by_source.get(source) == pk and source not in listed:
            return None
        if incoming.fingerprint in past.fingerprints:  # unless the file has served as a template for someone else
            return pk if past.shares_a_word_with(incoming.name) else None
        if incoming.fingerprint and past.fingerprints and source not in listed:
            return None
        is_same_number = self.by_number.get(incoming.gnd_id) == pk
        return pk if is_same_number or past.fits(incoming.kind, incoming.description) else None

    def _known(self, incoming: Incoming) -> int | None:
        by_number = (self.by_number.get(number) for number in (incoming.gnd_id, *incoming.former_gnd_ids))
        if pk := next(filter(None, by_number), None):
            return pk
        if (pk := self.by_source.get(source_of(incoming))) and not self._came_from(pk, incoming):
            incoming.distinction = _distinguished(incoming).distinction
            return self.by_source.get(source_of(incoming))
        return pk

    def _came_from(self, pk: int, incoming: Incoming) -> bool:
        """Other systems are trusted to give an identifier once."""
        if not self._fits(pk, incoming):
            return False
        if not (_is_counted_by_konvolut(incoming) and incoming.name):
            return True
        if incoming.fingerprint and (earlier := fingerprint_at_source(self._draft(pk), incoming)):
            return incoming.fingerprint == earlier
        return self._past(pk).fits(incoming.kind, incoming.description)

    def _past(self, pk: int) -> Past:
        return self.pasts[pk].until(self._draft(pk))

    def _warn_of_namesake(self, incoming: Incoming, draft: RecordDraft) -> None:
        here = self.by_identifier.get(incoming.record_id) if incoming.agency in self.agencies else None
        if pk := here or self.by_source.get((incoming.agency, incoming.record_id)):
            message = _(
                "The file gives “%(name)s” the identifier %(identifier)s, which stands for “%(other)s” here. "
                "It was added as a new record, %(new)s. If both are the same, merge them."
            )
            names = {"name": incoming.name, "other": self._draft(pk).name}
            self.warnings.append(message % (names | {"identifier": incoming.record_id, "new": draft.identifier}))

    def _fits(self, pk: int, incoming: Incoming) -> bool:
        """Two different GND numbers are two entities, whatever the identifier says."""
        number = self._draft(pk).gnd_id
        return not (number and incoming.gnd_id) or pk == self.by_number.get(incoming.gnd_id)

    def _draft(self, pk: int) -> RecordDraft:
        return self.drafts.get(pk) or self.stored[pk].draft()

    def _new(self, incoming: Incoming) -> RecordDraft:
        (draft,) = new_records([incoming.kind], self.institution)
        is_anothers_number = incoming.record_id in self.numbers and incoming.record_id != incoming.gnd_id
        is_free = incoming.record_id not in self.identifiers and not is_anothers_number
        if is_free and not incoming.has_internal_id and _USABLE_IDENTIFIER.fullmatch(incoming.record_id):
            draft.identifier = incoming.record_id
        else:
            while draft.identifier in self._in_files:
                (draft,) = new_records([incoming.kind], self.institution)
        self._warn_of_namesake(incoming, draft)
        self.identifiers.add(draft.identifier)
        self.by_identifier[draft.identifier] = draft.pk
        draft.is_publishable, draft.is_incidental = incoming.is_publishable, self.is_incidental
        return draft

    def _number(self, draft: RecordDraft, incoming: Incoming) -> None:
        if not incoming.gnd_id:
            return
        if incoming.gnd_id not in self.by_number and draft.gnd_id in (None, *incoming.former_gnd_ids):
            draft.gnd_id = incoming.gnd_id
        for number in (incoming.gnd_id, *incoming.former_gnd_ids):
            if (holder := self.by_number.setdefault(number, draft.pk)) != draft.pk:
                message = _("The file says that “%(name)s” and “%(other)s” are the same. Check and merge them.")
                self.warnings.append(message % {"name": draft.name, "other": self._draft(holder).name})
