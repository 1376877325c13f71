"""The conservation list. Of its notes the public learns only that an original cannot be ordered."""

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cataloguing.models.stacks import Box
from cataloguing.models.unit import Unit
from core.text.shortening import shortened

LONGEST_TEXT = 2000


class Urgency(models.IntegerChoices):
    LOW = 1, pgettext_lazy("urgency", "can wait")
    MEDIUM = 2, pgettext_lazy("urgency", "soon")
    HIGH = 3, pgettext_lazy("urgency", "urgent")


class ConservationNote(models.Model):
    """Work to be done on a unit or a box. The elements `condition` and `restoration` describe a unit for the public."""

    unit = models.ForeignKey(Unit, models.CASCADE, null=True, related_name="+", verbose_name=_("Unit"))
    box = models.ForeignKey(Box, models.CASCADE, null=True, related_name="conservation_notes", verbose_name=_("Box"))
    damage = models.TextField(_("Damage"), blank=True, max_length=LONGEST_TEXT)
    measure = models.TextField(pgettext_lazy("conservation", "Measure"), blank=True, max_length=LONGEST_TEXT)
    urgency = models.PositiveSmallIntegerField(_("Urgency"), choices=Urgency, default=Urgency.MEDIUM.value)
    bars_issue = models.BooleanField(_("Not to be issued"), default=False)
    noted_on = models.DateField(_("Noted on"), default=timezone.localdate)
    done_on = models.DateField(_("Done on"), null=True, blank=True)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(unit__isnull=False, box__isnull=True) | Q(unit__isnull=True, box__isnull=False),
                name="conservation_of_unit_or_box",
            )
        ]

    def __str__(self) -> str:
        return f"{self.about}: {shortened(self.damage or self.measure, 80)}".removesuffix(": ")

    def get_absolute_url(self) -> str:
        return reverse("cataloguing:conservation_note", args=[self.pk])

    @property
    def about(self) -> Unit | Box:
        about = self.unit or self.box
        assert about
        return about

    @property
    def is_barring(self) -> bool:
        """The mark ends when the work is done."""
        return self.bars_issue and not self.done_on
