"""The names that an institution proposes to the GND, and what the GND has been found to hold of them since."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.fields import DocumentField
from core.text.checksums import json_checksum


class GndProposal(models.Model):
    """What an editor has chosen and added for a name. The facts themselves are read anew whenever they are shown.

    A record has one for each institution, and more only where two records were merged.
    """

    class State(models.TextChoices):
        PREPARED = "prepared", pgettext_lazy("GND proposal", "prepared")
        SENT = "sent", pgettext_lazy("GND proposal", "sent")
        ACCEPTED = "accepted", pgettext_lazy("GND proposal", "accepted")
        DECLINED = "declined", pgettext_lazy("GND proposal", "declined")

    CONTENT = ("chosen", "countries", "occupations", "biography", "sources")

    record = models.ForeignKey(
        "authority.Record", models.CASCADE, related_name="gnd_proposals", verbose_name=_("Authority record")
    )
    institution = models.ForeignKey(
        "core.Institution", models.PROTECT, related_name="gnd_proposals", verbose_name=_("Institution")
    )
    chosen = DocumentField(
        _("Facts taken over"), default=dict, blank=True, help_text="By the key of each fact, its wording at the time."
    )
    countries = DocumentField(_("Country"), default=list, blank=True)
    occupations = DocumentField(_("Occupations"), default=list, blank=True)
    biography = models.TextField(_("Short description"), blank=True)
    sources = DocumentField(_("Further sources"), default=list, blank=True)
    confirmation = DocumentField(
        _("Confirmation"),
        default=dict,
        blank=True,
        help_text="Who gave it (`by`, `user`), the day (`on`), its `matters`, and the `seal` of what it was given for.",
    )
    state = models.CharField(pgettext_lazy("GND proposal", "State"), max_length=10, choices=State, default="prepared")
    sent_on = models.DateField(_("Sent on"), null=True, blank=True)
    answered_on = models.DateField(_("Answered on"), null=True, blank=True)
    note = models.TextField(_("Internal note"), blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.record.name

    def get_absolute_url(self) -> str:
        return reverse("cataloguing:gnd_proposal", args=[self.pk])

    @property
    def is_prepared(self) -> bool:
        return self.state == self.State.PREPARED

    @property
    def is_under_way(self) -> bool:
        return self.state in (self.State.SENT, self.State.ACCEPTED)

    @property
    def seal(self) -> str:
        """Changes with the name and with what was chosen or added, so that a confirmation covers nothing later."""
        typed = [getattr(self, name) for name in self.CONTENT if name != "chosen"]
        return json_checksum([self.record_id, self.record.name, sorted(self.chosen), *typed])


class Caution(models.TextChoices):
    """Why a name leaves the house only once someone has confirmed it."""

    MAY_BE_ALIVE = "may_be_alive", _("The person may be alive.")
    NOT_PUBLIC = "not_public", _("The name is not public yet.")


class GndSighting(models.Model):
    """The last look in the GND for a name that was sent."""

    is_derived = True

    record = models.OneToOneField("authority.Record", models.CASCADE, related_name="gnd_sighting")
    looked_at = models.DateTimeField()
    numbers = DocumentField(default=list, help_text="Of the entities that may be the new one.")

    def __str__(self) -> str:
        return ", ".join(self.numbers)
