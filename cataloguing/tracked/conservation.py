"""Conservation notes in the history, with the rules that undo keeps too."""

from collections.abc import Collection

from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cataloguing.models.conservation import ConservationNote
from cataloguing.models.stacks import Box
from cataloguing.models.unit import HISTORY_KIND as UNIT
from core.accounts.rights import By, Right, institutions_for, may
from core.dates.showing import day_shown
from core.db.bulk import among
from core.errors import Invalid, Problem, Refused
from core.history.kinds import Whole
from core.history.recording import Log
from core.history.rows import TrackedModel


class _ConservationNotes(TrackedModel[ConservationNote]):
    write_right = Right.DESCRIBE
    whole = Whole(UNIT, "unit_id")
    reaches_outputs = False  # no file shows the mark, and the pages that do are never kept

    def rows_for(self, by: By) -> QuerySet[ConservationNote]:
        ours = institutions_for(by)
        return ConservationNote.objects.filter(Q(unit__institution__in=ours) | Q(box__institution__in=ours))

    def owner(self, row: ConservationNote) -> int:
        return row.about.institution_id

    def scope(self, row: ConservationNote) -> int:
        about = row.about
        return about.collection if isinstance(about, Box) else about.collection_id

    def check(self, log: Log, row: ConservationNote) -> None:
        if row.done_on and row.done_on > timezone.localdate():
            message = gettext("%(day)s lies in the future. Note a day once it has come.")
            raise Invalid([Problem(message % {"day": day_shown(row.done_on)}, part="done_on")])
        if row.is_barring != any(stored.is_barring for stored in self.rows([row.pk] if row.pk else [])):
            self._require_publishing(log, row)

    def remove(self, log: Log, pks: Collection[int]) -> None:
        for row in self.rows(pks):
            if row.is_barring:
                self._require_publishing(log, row)
        super().remove(log, pks)

    def rows(self, pks: Collection[int]) -> list[ConservationNote]:
        return list(ConservationNote.objects.filter(pk__in=among(pks)).select_related("unit", "box").order_by("pk"))

    def url(self, pk: int) -> str:
        return reverse("cataloguing:conservation_note", args=[pk])

    def _require_publishing(self, log: Log, row: ConservationNote) -> None:
        """The mark shows in the catalogue at once, and no review comes between."""
        if not may(log.by, Right.PUBLISH, self.owner(row)):
            raise Refused(gettext("Only who may publish can set or end the mark “Not to be issued”."))


CONSERVATION_NOTES = _ConservationNotes("conservation", _("Conservation note"), ConservationNote)
