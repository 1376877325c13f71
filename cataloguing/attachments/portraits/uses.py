"""Tells the authority package about portraits, so that they follow their records."""

from collections.abc import Collection, Iterable, Mapping

from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils.translation import ngettext

from authority.models import Record
from authority.sharing.rights import may_edit, may_publish, needed_by_others
from authority.store.uses import Use
from cataloguing.attachments.portraits.showing import portraits_for, shown_of
from cataloguing.models import Portrait
from cataloguing.tracked.portraits import PORTRAITS
from cataloguing.visibility import gate
from core.accounts.rights import By, Right, may
from core.db.bulk import among
from core.files.uses import without_purged_files
from core.history.recording import Log
from core.models import Change, ChangeSet
from core.web.http import EditorRequest


class PortraitUse(Use):
    """A portrait is part of its record: it is no link that a deletion would have to ask about, or could hand on."""

    name, institution = "portraits", "institution"

    def links(self, by: By) -> QuerySet[Portrait]:
        return PORTRAITS.rows_for(by)

    def counted(self, count: int) -> str:
        return ngettext("%(count)s portrait", "%(count)s portraits", count) % {"count": count}

    def counts(self, pks: Collection[int], by: By) -> dict[int, int]:
        return {}

    def counts_by_institution(self, pks: Collection[int]) -> Iterable[tuple[int, int, int]]:
        return ()

    def parts_of(self, pk: int, by: By) -> int:
        return self.links(by).filter(record=pk).count()

    def section(self, request: EditorRequest, record: Record) -> str:
        return ""

    def aside(self, request: EditorRequest, record: Record) -> str:
        by = request.user
        shown = shown_of(record.pk, portraits_for(by), "cataloguing:portrait_image")
        context = {
            "record": record,
            "portraits": [
                (one, may(by, Right.READ, one.portrait.institution_id), _may_change(by, record, one.portrait))
                for one in shown
            ],
            "is_record_public": bool(shown) and gate.public_records().filter(pk=record.pk).exists(),
            "may_add": record.is_actor and may_edit(by, record),
        }
        return render_to_string("cataloguing/attachments/portraits/_of_record.html", context, request)

    def relink(self, log: Log, successors: Mapping[int, int | None]) -> None:
        rows = list(Portrait.objects.filter(record__in=among(successors)))
        for row in rows:
            row.record_id = successors[row.record_id] or row.record_id
        if rows:
            with log.as_system():
                PORTRAITS.save(log, *rows)

    def delete_with(self, log: Log, pks: Collection[int]) -> None:
        rows = list(Portrait.objects.filter(record__in=among(pks)))
        for row in rows:
            if not may(log.by, Right.ADD_NAMES, row.institution_id):
                raise needed_by_others(row.record.name)
        if rows:
            with log.deleting_dependants():
                PORTRAITS.remove(log, [row.pk for row in rows])

    def restore_links(self, log: Log, pk: int, deletion: ChangeSet) -> None:
        lost = deletion.changes.filter(kind=PORTRAITS.name, action=Change.Action.DELETE, part_of=pk)
        states = without_purged_files(Portrait, {change.object_id: change.before for change in lost})
        back = PORTRAITS.existing(states)
        PORTRAITS.put(log, {key: state for key, state in states.items() if key not in back})


def _may_change(by: By, record: Record, portrait: Portrait) -> bool:
    is_allowed = may(by, Right.ADD_NAMES, portrait.institution_id) and may_edit(by, record)
    return is_allowed and (may_publish(by, portrait.institution_id) or not portrait.is_public)
