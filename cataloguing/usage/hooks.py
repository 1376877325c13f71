"""Tells the authority package, which cannot import this one, about the units that link to records."""

from collections.abc import Collection, Mapping

from django.db.models import Count, Exists, OuterRef, Q, QuerySet
from django.utils.html import format_html
from django.utils.translation import ngettext

from authority.description.kinds import RecordKind
from authority.models import Record
from authority.models.relation import AUTHOR
from authority.store.uses import UNITS, Use
from cataloguing.mentions.views import notice_on_record
from cataloguing.models import Link
from cataloguing.models.links import readable_links
from cataloguing.operations.follow_closures import hides_until_after_death
from cataloguing.usage.relinking import relink_units, restore_links
from cataloguing.usage.section import units_section
from cataloguing.usage.work_section import work_section
from cataloguing.visibility import gate
from cataloguing.visibility.closure import NEVER
from core.accounts.rights import By
from core.db.bulk import among
from core.history.recording import Log
from core.models import ChangeSet
from core.web.http import EditorRequest


class UnitUse(Use):
    name, institution, count = UNITS, "unit__institution", Count("unit", distinct=True)

    def links(self, by: By) -> QuerySet[Link]:
        return readable_links(by)

    def counted(self, count: int) -> str:
        return ngettext("%(count)s unit", "%(count)s units", count) % {"count": count}

    def section(self, request: EditorRequest, record: Record) -> str:
        units = work_section if record.kind == RecordKind.WORK else units_section
        return format_html("{}{}", notice_on_record(request, record), units(request, record))

    def relink(self, log: Log, successors: Mapping[int, int | None]) -> None:
        relink_units(log, successors)

    def restore_links(self, log: Log, pk: int, deletion: ChangeSet) -> None:
        restore_links(log, pk, deletion)

    def known_through(self, by: By) -> Q:
        return gate.record_is_public() | super().known_through(by)

    def public(self, pks: Collection[int]) -> set[int]:
        return set(gate.public_records().filter(pk__in=among(pks)).values_list("pk", flat=True))

    def reaching_the_public(self, pks: Collection[int]) -> set[int]:
        """An internal link counts too, since a closure period may end by that person's death."""
        links = Link.objects.filter(unit__hidden_until__lt=NEVER)
        linked = Exists(links.filter(record=OuterRef("pk")))
        wrote = Exists(links.filter(record__relations__target=OuterRef("pk"), record__relations__role=AUTHOR))
        reaching = Record.objects.filter(linked | wrote | gate.record_is_public(), pk__in=among(pks))
        return set(reaching.values_list("pk", flat=True))

    def public_units(self, pks: Collection[int]) -> set[int]:
        return set(gate.public_links().filter(record__in=among(pks)).values_list("unit", flat=True))

    def public_units_linking(self, pks: Collection[int]) -> set[int]:
        return set(gate.links_of_public_units().filter(record__in=among(pks)).values_list("unit", flat=True))

    def hides_by_life_dates(self, pks: Collection[int]) -> bool:
        return hides_until_after_death(pks)
