"""The models of this package that have a history."""

from collections.abc import Collection

from django.utils.translation import gettext_lazy as _

from core.history.rows import SharedModel, TrackedModel
from core.models import Institution, Term


class _Institutions(TrackedModel[Institution]):
    def owner(self, row: Institution) -> int | None:
        return row.pk

    def spared(self, pks: Collection[int]) -> set[int]:
        """An institution that an import brought along stays once it has accounts or other holdings."""
        users = [link for link in Institution._meta.related_objects if link.related_name != "+"]
        rows = Institution.objects.filter(pk__in=pks)
        return {
            pk for link in users for pk in rows.filter(**{f"{link.name}__isnull": False}).values_list("pk", flat=True)
        }


INSTITUTIONS = _Institutions("institution", _("Institution"), Institution)
TERMS = SharedModel("term", _("Vocabulary"), Term)
