"""The files that units were given."""

from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Count, QuerySet, Sum
from django.utils.translation import gettext as _

from cataloguing.models import Attachment
from cataloguing.tracked.attachments import ATTACHMENTS
from core.db.bulk import among
from core.models import Change, StoredFile
from exports.figures.lives import begun_by_the_end, begun_in, ended_after
from exports.figures.tables import Counted, Figure, Section, Table, rounded
from exports.figures.years import Year

_MEGABYTE = 1_000_000


class _Files(NamedTuple):
    files: int
    pages: int
    size: int


def file_figures(years: Sequence[Year], institutions: Collection[int]) -> Section:
    kind, present = ATTACHMENTS.name, Attachment.objects.filter(unit__institution__in=institutions)
    added, held = [], []
    for year in years:
        begun, deletions = begun_in(kind, year), ended_after(kind, year, institutions)
        added.append(_count(present.filter(pk__in=begun), deletions.filter(object_id__in=begun)))
        held.append(_count(present.filter(begun_by_the_end(kind, year)), deletions))
    tables = [
        Table(_("Files added"), Counted.IN_YEAR, _figures(added)),
        Table(_("All files"), Counted.AT_END, _figures(held)),
    ]
    definition = _(
        "The scans and other files of units, released or not, without contracts and portraits. The same content "
        "counts as one file, however many units have it. Pages are those of images and PDFs, counted in each unit. "
        "What was deleted, restored or undone counts as it does with units."
    )
    return Section("dateien", _("Files"), definition, tables)


def _count(present: QuerySet[Attachment], deletions: QuerySet[Change]) -> _Files:
    files, pages = set(), 0
    for file, count in present.values_list("file").annotate(Count("picture")).order_by().iterator():
        files.add(file)
        pages += count
    for state in deletions.values_list("before", flat=True).iterator():
        files.add(state["file_id"])
        pages += "picture_id" in state
    size = StoredFile.objects.filter(pk__in=among(files)).aggregate(all=Sum("size", default=0))["all"]
    return _Files(len(files), pages, size)


def _figures(counts: Sequence[_Files]) -> list[Figure]:
    return [
        Figure(_("Files"), [one.files for one in counts], True),
        Figure(_("Pages"), [one.pages for one in counts]),
        Figure(_("Megabytes"), [rounded(Decimal(one.size) / _MEGABYTE, 1) for one in counts]),
    ]
