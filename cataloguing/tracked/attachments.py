"""The pages and files of units in the history, with the rules that undo keeps too."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cataloguing.attachments.disclosure import disclosed_unasked
from cataloguing.models import Attachment, Unit
from cataloguing.tracked.unit_parts import ManyUnitParts
from core.accounts.rights import Right
from core.db.bulk import among
from core.errors import Refused
from core.history.kinds import State
from core.history.many_rows import Home
from core.history.recording import Log
from core.models import Picture
from core.vocabularies.rights_statements import statement_at


class _Attachments(ManyUnitParts[Attachment]):
    def homes(self, rows: Sequence[Attachment]) -> list[Home]:
        units = Unit.stored.filter(pk__in=among({row.unit_id for row in rows}))
        homes = {pk: Home(*home) for pk, *home in units.values_list("pk", "collection", "institution")}
        for row in (row for row in rows if row.unit_id not in homes):
            message = gettext("The unit that “%(title)s” belongs in has been deleted. Restore that one first.")
            raise Refused(message % {"title": row.name})
        return [homes[row.unit_id] for row in rows]

    def put(self, log: Log, states: Mapping[int, State]) -> None:
        if disclosed := disclosed_unasked(self.name, states, log.change_set.undoes_id):
            caution = gettext(
                "Files have come back without their release, since it might now make them public unasked. "
                "You can release them again in the list of files."
            )
            log.caution(caution)
        super().put(log, {**states, **{pk: states[pk] | {"is_public": False} for pk in disclosed}})

    def check_all(self, log: Log, rows: Sequence[Attachment], former: Sequence[Attachment]) -> None:
        _complete_for_labels(rows)
        super().check_all(log, rows, former)
        public = [row for row in (*rows, *former) if row.is_public]
        log.require(Right.PUBLISH, (home.owner for home in self.homes(public)))
        if former and not rows and not log.takes_back_own_work:
            log.require(Right.DELETE, (home.owner for home in self.homes(former)))

    def together_in_trash(self, rows: Sequence[Attachment]) -> Iterator[tuple[str, list[int]]]:
        files = defaultdict(list)
        for row in rows:
            files[row.unit_id, row.file_id, row.name].append(row)
        for pages in (pages for pages in files.values() if len(pages) > 1):
            name, count, total = pages[0].name, len(pages), pages[0].file.page_count
            part = gettext("%(name)s, %(count)s of %(total)s pages") % {"name": name, "count": count, "total": total}
            yield part if count < total else name, [page.pk for page in pages]

    def url(self, pk: int) -> str:
        unit = Attachment.objects.filter(pk=pk).values_list("unit", flat=True).first()
        return reverse("cataloguing:files", args=[unit]) if unit else ""

    def rows(self, pks: Collection[int]) -> list[Attachment]:
        return list(Attachment.objects.filter(pk__in=among(pks)).select_related("file", "picture").order_by("pk"))

    def show(self, key: str, value: Any) -> list[str]:
        if key == "rights" and value:
            return [statement_at(value).label]
        return [] if key == "position" else super().show(key, value)


def _complete_for_labels(rows: Sequence[Attachment]) -> None:
    """Django's own prefetching fails on SQLite with more than a thousand keys."""
    bare = [row for row in rows if row.picture_id and not Attachment.picture.is_cached(row)]
    found = Picture.objects.filter(pk__in=among({row.picture_id or 0 for row in bare})).select_related("file")
    pictures = {picture.pk: picture for picture in found}
    for row in bare:
        row.picture = pictures[row.picture_id or 0]
        row.file = row.picture.file


ATTACHMENTS = _Attachments("attachment", _("Page or file"), Attachment)
