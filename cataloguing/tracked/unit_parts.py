"""History, trash and rights for a model whose rows belong to a unit."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext

from cataloguing.models import Unit
from cataloguing.models.unit import HISTORY_KIND as UNIT
from core.accounts.rights import By, Right, institutions_for, may
from core.db.bulk import among
from core.errors import Forbidden, Refused
from core.history import holds
from core.history.kinds import FormerPlace, State, Whole, elsewhere_shown
from core.history.many_rows import Home, ManyRows
from core.history.recording import Log
from core.history.rows import M, TrackedModel
from core.models import Change


class UnitPart(TrackedModel[M]):
    """For a model with `unit = ForeignKey(Unit, CASCADE)`. A row belongs to the institution that holds its unit."""

    goes_to_trash = True
    whole = Whole("unit", "unit_id")
    write_right: Right | None = Right.DESCRIBE

    def rows_for(self, by: By) -> QuerySet[M]:
        """What a page starts from."""
        units = Unit.objects.filter(institution__in=institutions_for(by, self.read_right))
        return self.model._base_manager.filter(Exists(units.filter(pk=OuterRef("unit"))))

    def owner(self, row: M) -> int:
        return self._unit(row).institution_id

    def scope(self, row: M) -> int:
        return self._unit(row).collection_id

    def url(self, pk: int) -> str:
        return next((self._unit(row).get_absolute_url() for row in self.rows([pk])), "")

    def former_places(self, by: By, deletions: Sequence[Change]) -> dict[int, FormerPlace]:
        units = Unit.objects.in_bulk([deletion.before["unit_id"] for deletion in deletions])
        places = dict.fromkeys(units, FormerPlace(elsewhere_shown()))
        for unit in (unit for unit in units.values() if may(by, Right.READ, unit.institution_id)):
            places[unit.pk] = FormerPlace(str(unit), unit.get_absolute_url())
        return {deletion.pk: places.get(deletion.before["unit_id"], FormerPlace()) for deletion in deletions}

    def put(self, log: Log, states: Mapping[int, State]) -> None:
        units = Unit.stored.filter(pk__in=among({state["unit_id"] for state in states.values() if "unit_id" in state}))
        holders = units.values_list("institution", flat=True).distinct()
        if not log.reaches_all_institutions and not all(may(log.by, Right.READ, holder) for holder in holders):
            message = gettext(
                "The unit that this belongs to has gone to another institution. "
                "Only someone who works for both can bring it back."
            )
            raise Forbidden(message)
        super().put(log, states)

    def _unit(self, row: M) -> Unit:
        return Unit.stored.defer("description").get(pk=row.serializable_value("unit"))


class ManyUnitParts(ManyRows[M], UnitPart[M]):
    """For parts of which one operation may write thousands."""

    def owner(self, row: M) -> int:
        return UnitPart.owner(self, row)

    def homes(self, rows: Sequence[Any]) -> list[Home]:
        """It gives the rows their units, which their labels need."""
        wanted = Unit.stored.filter(pk__in=among(row.unit_id for row in rows))
        units = {unit.pk: unit for unit in wanted.only("title", "shelfmark", "collection", "institution")}
        for row in rows:
            if row.unit_id not in units:
                raise Refused(gettext("A unit that this concerns has been deleted. Restore that one first."))
            row.unit = units[row.unit_id]
        return [Home(row.unit.collection_id, row.unit.institution_id) for row in rows]

    def check_all(self, log: Log, rows: Sequence[Any], former: Sequence[Any]) -> None:
        log.refuse_if_held({holds.new(UNIT): {row.unit_id for row in rows}})
