"""The links and references of units, as derived rows that can be joined, counted and protected."""

from django.db import models
from django.db.models.expressions import RawSQL

from cataloguing.models.unit import PENDING_CHANGE_SETS, Unit
from core.accounts.rights import By, institutions_for


class Link(models.Model):
    """A unit's link to an authority record, one row for each role."""

    is_derived = True

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="links")
    record = models.ForeignKey("authority.Record", models.PROTECT, related_name="links", db_index=False)
    element = models.CharField(max_length=30)
    role = models.CharField(max_length=100, blank=True, help_text="What `role_key` gives.")
    is_internal = models.BooleanField()

    class Meta:
        indexes = [models.Index(fields=["record", "is_internal", "role", "unit"], name="links_by_record")]

    def __str__(self) -> str:
        return str(self.unit)


class UnitReference(models.Model):
    """An enclosure or a relation. It names its target by identifier, which may come later or lie in the trash."""

    is_derived = True

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="references")
    target = models.TextField(db_index=True)
    relation = models.CharField(max_length=30)
    is_internal = models.BooleanField()

    def __str__(self) -> str:
        return self.target


def readable_links(by: By) -> models.QuerySet[Link]:
    links = Link.objects.filter(unit__institution__in=institutions_for(by).values("pk"))
    return links.exclude(unit__staged_in__in=RawSQL(PENDING_CHANGE_SETS, ()))
