"""Plans the import of authority records from files. A record is found by a number, never by its name."""

import re
from dataclasses import replace

from django.utils.translation import gettext as _

from authority.description.kinds import interchangeable_with
from authority.gnd.lookup import holder_keys
from authority.models import RecordDraft
from authority.resolving.resolver import Decisions
from authority.resolving.written import WrittenName
from authority.search.identifiers import records_by_identifier, records_by_own_identifier
from authority.sharing.access import only_known, readable_rows
from authority.sharing.rights import may_publish
from core.accounts.rights import By
from core.db.serials import xml_id
from core.elements.declaration import first_text
from exports.formats.common_authority.dates import warnings_about
from exports.formats.common_authority.incoming import Incoming, Stated, digest
from exports.formats.common_authority.parties import FROM_HERE, own_agencies
from exports.imports.authorities.recognition import Past, pasts_of
from exports.imports.authorities.relating import changes_in_words
from exports.imports.authorities.updating import (
    complete,
    fingerprint_at_source,
    is_public_here_only,
    source_of,
    take_over,
)
from exports.imports.records import RecordPlan

_USABLE_IDENTIFIER = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.:-]{0,99}")


def _is_counted_by_konvolut(incoming: Incoming) -> bool:
    return bool(re.fullmatch(rf"(KV|{re.escape(xml_id(incoming.agency))})-N\d+", incoming.record_id))


def _distinguished(incoming: Incoming) -> Incoming:
    return replace(incoming, distinction=digest(incoming.gnd_id or incoming.fingerprint or incoming.name))


class AuthorityPlan(RecordPlan):
    def __init__(self, files: str, records: list[Incoming], warnings: list[str], by: By, decisions: Decisions) -> None:
        super().__init__(files, by, decisions)
        for warning in warnings:
            self.warn(warning)
        numbers = {number for r in records for number in (r.gnd_id, *r.former_gnd_ids) if number}
        self.in_files = {r.record_id for r in records}
        self.by_number, named = holder_keys(numbers), records_by_own_identifier(list(self.in_files))
        sources = map(source_of, [*records, *map(_distinguished, records)])
        self.by_source = records_by_identifier(sources, readable_rows(by))
        self.by_identifier, self.agencies = only_known(by, named), own_agencies()
        self.taken, self.numbers = set(named), {*numbers, *holder_keys(self.in_files)}
        """The identifiers and the GND numbers that are taken, in any institution."""
        self.load([*self.by_number.values(), *self.by_source.values(), *self.by_identifier.values()])
        self.pasts = pasts_of({*self.by_source.values(), *self.by_identifier.values()})
        self.is_incidental = not may_publish(by)
        self.withdrawn: dict[int, set[str]] = {}
        self.stated = [(pk, incoming.agency, one) for incoming in records for pk, one in self._take(incoming)]
        self.other_changes = changes_in_words(self.stated, self.withdrawn, by)
        self.relations_written = self.relations_removed = 0
        self.remark_on_namesakes()
        for pk, draft in self.drafts.items():
            kinds = sorted({statement.get("kind", "") for statement in draft.description.get("unmapped", ())})
            if kinds and (pk < 0 or draft.description["unmapped"] != self.stored[pk].description.get("unmapped")):
                self.warn(_("Kept from an import"), pk, value=", ".join(kinds), subject=draft.name[:60])

    def summary(self) -> list[str]:
        sentences = super().summary()
        if self.change_set:
            sentences.append(_("Relations added or linked: %(count)s.") % {"count": self.relations_written})
        if self.relations_removed:
            sentences.append(
                _("Relations that their file no longer states: %(count)s.") % {"count": self.relations_removed}
            )
        return sentences

    def _take(self, incoming: Incoming) -> list[tuple[int, Stated]]:
        if incoming.is_deleted:
            message = _("The file marks %(record)s as deleted. Nothing was deleted here.")
            known = self._known(incoming)
            self.warn(message % {"record": self.draft_of(known).name if known else incoming.record_id})
            return []
        own = self._exported_from(incoming)
        if not (pk := own or self._known(incoming)) and not incoming.name:
            message = _("%(record)s has no name and is not known here. It was left out.")
            self.warn(message % {"record": incoming.record_id})
            return []
        if pk and pk not in self.unknown and self._is_named_otherwise(pk, incoming):
            message = _("“%(text)s” has the number of “%(name)s”, and is linked to that record.")
            self.warn(message % {"text": incoming.name, "name": self.draft_of(pk).name}, pk)
        draft = self.draft_of(pk) if pk else self._new(incoming)
        self.drafts[draft.pk] = draft
        for warning in warnings_about(incoming.description):
            self.warn(warning, draft.pk, subject=incoming.name[:60])
        if draft.is_controlled:
            self.warn(_("“%(name)s” is a controlled record and was left as it is.") % {"name": draft.name}, draft.pk)
            return []
        if own and draft.is_incidental:  # its export says "internal" only because no public unit linked to it
            incoming.is_publishable = True
        if is_public_here_only(draft, incoming):
            message = _("The file marks “%(name)s” as internal, but it is publishable here. What it adds is internal.")
            self.warn(message % {"name": draft.name}, draft.pk)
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
        """Other systems are trusted to give an identifier once, unless two files of one upload show otherwise."""
        if not self._fits(pk, incoming) or (pk in self.drafts and self._is_named_otherwise(pk, incoming)):
            return False
        if not (_is_counted_by_konvolut(incoming) and incoming.name):
            return True
        if incoming.fingerprint and (earlier := fingerprint_at_source(self.draft_of(pk), incoming)):
            return incoming.fingerprint == earlier
        return self._past(pk).fits(incoming.kind, incoming.description)

    def _is_named_otherwise(self, pk: int, incoming: Incoming) -> bool:
        return bool(incoming.name) and not self._past(pk).shares_a_word_with(incoming.name)

    def _past(self, pk: int) -> Past:
        return self.pasts[pk].until(self.draft_of(pk))

    def _warn_of_namesake(self, incoming: Incoming, draft: RecordDraft) -> None:
        here = self.by_identifier.get(incoming.record_id) if incoming.agency in self.agencies else None
        if pk := here or self.by_source.get((incoming.agency, incoming.record_id)):
            message = _(
                "The file gives “%(name)s” the identifier %(identifier)s, which stands for “%(other)s” here. "
                "It becomes a record of its own. If both are the same, merge them."
            )
            names = {"name": incoming.name, "other": self.draft_of(pk).name}
            self.warn(message % (names | {"identifier": incoming.record_id}), draft.pk)

    def _fits(self, pk: int, incoming: Incoming) -> bool:
        """Two different GND numbers are two entities, whatever the identifier says."""
        number = self.draft_of(pk).gnd_id
        return not (number and incoming.gnd_id) or pk == self.by_number.get(incoming.gnd_id)

    def _new(self, incoming: Incoming) -> RecordDraft:
        """Or the record that the user has chosen for it."""
        name = WrittenName(incoming.name, first_text(incoming.description, "existence"))
        key = digest([source_of(incoming), incoming.name, incoming.gnd_id])
        draft = self.draft_of(self.names.record_for_row(key, name, incoming.kind, interchangeable_with(incoming.kind)))
        if draft.pk > 0 or draft.pk in self.drafts:
            return draft
        is_anothers_number = incoming.record_id in self.numbers and incoming.record_id != incoming.gnd_id
        is_free = incoming.record_id not in self.taken and not is_anothers_number
        self._warn_of_namesake(incoming, draft)
        if is_free and not incoming.has_internal_id and _USABLE_IDENTIFIER.fullmatch(incoming.record_id):
            draft.identifier = incoming.record_id
            self.taken.add(draft.identifier)
            self.by_identifier[draft.identifier] = draft.pk
        draft.description = {}
        draft.is_publishable &= incoming.is_publishable
        draft.is_incidental = self.is_incidental
        return draft

    def _number(self, draft: RecordDraft, incoming: Incoming) -> None:
        if not incoming.gnd_id:
            return
        if incoming.gnd_id not in self.by_number and draft.gnd_id in (None, *incoming.former_gnd_ids):
            draft.gnd_id = incoming.gnd_id
        for number in (incoming.gnd_id, *incoming.former_gnd_ids):
            if (holder := self.by_number.setdefault(number, draft.pk)) != draft.pk:
                message = _("The file says that “%(name)s” and “%(other)s” are the same. Check and merge them.")
                self.warn(message % {"name": draft.name, "other": self.draft_of(holder).name}, draft.pk)
