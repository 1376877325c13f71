"""The places in the stacks in the history, with the rules that undo keeps too."""

from django.urls import ResolverMatch, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cataloguing.models.stacks import StoragePlace
from core.accounts.rights import Right
from core.errors import Invalid, Problem
from core.history.recording import Log
from core.history.rows import TrackedModel


class _StoragePlaces(TrackedModel[StoragePlace]):
    goes_to_trash = True
    reaches_outputs = False
    write_right = Right.DESCRIBE

    def owner(self, row: StoragePlace) -> int:
        return row.institution_id

    def check(self, log: Log, row: StoragePlace) -> None:
        above = row.parent_id
        while above:
            if above == row.pk:
                message = gettext("“%(name)s” cannot lie in itself, or in a place within it.")
                raise Invalid([Problem(message % {"name": row}, part="parent")])
            above, owner = StoragePlace.objects.values_list("parent", "institution").get(pk=above)
            if owner != row.institution_id:
                raise Invalid([Problem(gettext("That place belongs to another institution."), part="parent")])
        twins = StoragePlace.objects.filter(institution=row.institution_id, parent=row.parent_id, name=row.name)
        if twins.exclude(pk=row.pk).exists():
            message = gettext("There is a place called “%(name)s” there already. Rename one, or merge the two.")
            raise Invalid([Problem(message % {"name": row}, part="name")])

    def shown_on(self, page: ResolverMatch) -> list[int]:
        return [page.kwargs["pk"]] if page.view_name == "cataloguing:storage_place" else []

    def url(self, pk: int) -> str:
        return reverse("cataloguing:storage_place", args=[pk])


STORAGE_PLACES = _StoragePlaces("storage_place", _("Place in the stacks"), StoragePlace)
