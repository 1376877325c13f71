"""The files, returns and disposals of accessions in the history."""

from collections.abc import Sequence
from typing import TypeVar

from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cataloguing.accessions.reading import accessions_for
from cataloguing.models.accessions import AccessionFile, Disposal
from cataloguing.tracked.accessions import ACCESSIONS
from core.accounts.rights import By, Right, institutions_for
from core.errors import Refused
from core.history.kinds import FormerPlace, Whole
from core.history.recording import Log
from core.history.rows import TrackedModel
from core.models import Change

M = TypeVar("M", AccessionFile, Disposal)


class _AccessionPart(TrackedModel[M]):
    goes_to_trash = True
    read_right = write_right = Right.ACCESSIONS
    whole = Whole(ACCESSIONS.name, "accession_id")

    def owner(self, row: M) -> int:
        return row.accession.institution_id

    def rows_for(self, by: By) -> QuerySet[M]:
        return self.model.objects.filter(accession__institution__in=institutions_for(by, Right.ACCESSIONS))

    def url(self, pk: int) -> str:
        return next((ACCESSIONS.url(row.accession_id) for row in self.rows([pk])), "")

    def former_places(self, by: By, deletions: Sequence[Change]) -> dict[int, FormerPlace]:
        found = accessions_for(by).in_bulk([deletion.before["accession_id"] for deletion in deletions])
        places = {pk: FormerPlace(str(accession), accession.get_absolute_url()) for pk, accession in found.items()}
        return {deletion.pk: places.get(deletion.before["accession_id"], FormerPlace()) for deletion in deletions}


class _Disposals(_AccessionPart[Disposal]):
    def check(self, log: Log, row: Disposal) -> None:
        others = Disposal.objects.filter(accession=row.accession_id, is_whole=True).exclude(pk=row.pk)
        if (whole := others.first()) and (row.is_whole or row.date > whole.date):
            raise Refused(gettext("The whole accession has left the house already: %(name)s.") % {"name": whole})


DISPOSALS = _Disposals("disposal", _("Return or disposal"), Disposal)
ACCESSION_FILES = _AccessionPart("accession_file", _("File of an accession"), AccessionFile)
