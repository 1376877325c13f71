"""The units that use a listed term."""

from django.db.models import Q
from django.utils.translation import ngettext

from authority.description.kinds import RecordKind
from cataloguing.description.elements import ELEMENTS
from cataloguing.models import Link, Unit
from cataloguing.store.units import rewrite_units
from core.accounts.rights import SYSTEM, By
from core.history.recording import Log
from core.models import Term
from core.vocabularies.uses import TermPlaces, TermUse


class UnitTerms(TermUse):
    def users(self, term: Term, by: By) -> list[int]:
        places, units = TermPlaces(ELEMENTS, term), Unit.objects.readable_by(by)
        if term.vocabulary == "resource_types":
            is_meant = Q(record__name=term.label) | (Q(record__gnd_id=term.code) if term.code else Q())
            links = Link.objects.filter(is_meant, record__kind=RecordKind.GENRE)
        elif all(part == "roles" for _name, part in places.parts):
            links = Link.objects.filter(element__in=[name for name, _part in places.parts], role=places.key)
        else:
            rows = units.values_list("pk", "description").iterator(2000)
            return [pk for pk, description in rows if places.is_in(description)]
        return list(units.filter(pk__in=links.values("unit")).values_list("pk", flat=True))

    def counted(self, count: int) -> str:
        return ngettext("%(count)s unit", "%(count)s units", count) % {"count": count}

    def rename(self, log: Log, term: Term, label: str) -> None:
        places = TermPlaces(ELEMENTS, term)
        rewrite_units(log, self.users(term, SYSTEM), lambda description: places.renamed(description, label))
