"""The history of institutions, vocabularies and the site's settings."""

from collections.abc import Collection
from typing import Any

from django.utils.translation import gettext_lazy as _

from core.accounts.rights import require_runs_site
from core.history.recording import Log
from core.history.rows import SharedModel, TrackedModel
from core.models import Institution, Site, Term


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


class _Terms(SharedModel[Term]):
    added_later = ("wording",)


class _Sites(SharedModel[Site]):
    def check(self, log: Log, row: Site) -> None:
        require_runs_site(log.by)

    def show(self, key: str, value: Any) -> list[str]:
        return [str(_("(image)"))] if key == "logo" and value else super().show(key, value)


INSTITUTIONS = _Institutions("institution", _("Institution"), Institution)
TERMS = _Terms("term", _("Vocabulary"), Term)
SITE = _Sites("site", _("Public catalogue"), Site)
