"""The form of the public search for units."""

from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from cataloguing.search.conditions import AnyOf, Condition, Keyed
from cataloguing.search.finder import Finder
from cataloguing.search.query import ListField, UnitQuery
from cataloguing.search.terms import Key
from core.accounts.rights import VISITOR
from portal.catalogue.units.holdings import tectonics


class Query(UnitQuery):
    gruppe = ListField(label=_("Within"), required=False)

    def __init__(self, data: QueryDict, finder: Finder | None = None) -> None:
        super().__init__(data, finder or Finder(VISITOR))

    def further_conditions(self) -> list[Condition | None]:
        return [_in_group(path) if (path := self.cleaned_data["gruppe"]) else None]


def _in_group(path: list[str]) -> Condition:
    group = tectonics().below(path)
    keys = tuple(str(collection.pk) for collection in group.all_collections()) if group else ()
    return Keyed(Key.COLLECTION, keys) if keys else AnyOf(())
