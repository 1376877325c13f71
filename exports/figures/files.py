"""The files that units were given."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Sum
from django.utils.translation import gettext as _

from cataloguing.models import Attachment
from cataloguing.tracked.attachments import ATTACHMENTS
from core.db.bulk import among
from core.models import StoredFile
from exports.figures.lives import Survey
from exports.figures.tables import Counted, Figure, Section, Table, rounded

_MEGABYTE = 1_000_000


class _Page(NamedTuple):
    """Without a picture, it is a whole file that has no pages."""

    pk: int
    file_id: int
    picture_id: int | None


class _Files(NamedTuple):
    files: int
    pages: int
    size: int


def file_figures(survey: Survey) -> Section:
    years, institutions = survey.years, survey.institutions
    lives = survey.lives_of(ATTACHMENTS.name)
    attachments = Attachment.objects.filter(unit__institution__in=institutions)
    present = list(map(_Page._make, attachments.values_list("pk", "file", "picture").iterator()))
    added, held = [], []
    for year in years:
        begun, later = lives.begun_in(year), lives.begun_after(year)
        pages = [page for page in present if page.pk not in later]
        pages += (_Page(gone.pk, **gone.state) for gone in lives.ended_after(year, ["file_id", "picture_id"]))
        added.append(_count([page for page in pages if page.pk in begun]))
        held.append(_count(pages))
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


def _count(pages: Sequence[_Page]) -> _Files:
    files = {page.file_id for page in pages}
    size = StoredFile.objects.filter(pk__in=among(files)).aggregate(all=Sum("size", default=0))["all"]
    return _Files(len(files), sum(1 for page in pages if page.picture_id), size)


def _figures(counts: Sequence[_Files]) -> list[Figure]:
    return [
        Figure(_("Files"), [one.files for one in counts], is_drawn=True),
        Figure(_("Pages"), [one.pages for one in counts]),
        Figure(_("Megabytes"), [rounded(Decimal(one.size) / _MEGABYTE, 1) for one in counts]),
    ]
