"""The relation between two authority records, or between one and a party outside the system."""

from collections.abc import Collection

from django.db import models
from django.utils.translation import gettext_lazy as _

from authority.models.record import Record
from core.db.bulk import among
from core.fields import DocumentField

STATED = "stated"
"""In the `origin` of a relation that only files have stated: the note and dates that each gave, by its digest."""
AUTHOR = "author"
"""The role whose source is a work and whose target has made it."""
CITED = "cited"
"""In an author's `origin`: the names by which links to the work cite this author, each with the record's name then."""
TAKEN_FROM = "taken_from"
"""In the `origin` of an author whom nobody has entered here: one of these two."""
FROM_LINKS, FROM_GND = "links", "gnd"


class Relation(models.Model):
    """Stored once and shown on both records. `role` says what the target is to the source: its parent, its employer.

    A party outside the system has no record, only a name and perhaps an address. It is always the target, so
    `is_inverse` marks those relations whose role is to be read the other way round.
    """

    source = models.ForeignKey(Record, models.PROTECT, related_name="relations", verbose_name=_("Authority record"))
    target = models.ForeignKey(
        Record, models.PROTECT, null=True, blank=True, related_name="inverse_relations", verbose_name=_("Related to")
    )
    target_name = models.TextField(_("Name"), blank=True)
    target_url = models.TextField(_("Address"), blank=True, help_text="Or the identifier by which a file names it.")
    role = models.TextField(_("Role"), help_text="A code of the vocabulary `relation_roles`.")
    is_inverse = models.BooleanField(_("Reverse role"), default=False)
    note = models.TextField(_("Note"), blank=True)
    dates = models.TextField(_("Dates"), blank=True)
    origin = DocumentField(_("Kept from an import"), default=dict, blank=True)
    keeper = models.BigIntegerField(
        _("Institution"), null=True, blank=True, help_text="Who entered it, unless that institution keeps both records."
    )
    # Not False, which would become part of the state of each relation that the history has a checksum of.
    is_internal = models.BooleanField(
        _("internal"), null=True, blank=True, help_text="An author whom only internal units or statements name."
    )

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.source} – {self.target or self.target_name}"

    def adopt(self) -> None:
        """Make it local work, which no import withdraws."""
        self.origin = {key: value for key, value in self.origin.items() if key != STATED}

    def drop_from_origin(self, *keys: str) -> None:
        self.origin = {key: value for key, value in self.origin.items() if key not in keys}

    def absorb(self, twin: "Relation") -> None:
        """Stand for a twin too: local work if either is, and otherwise stated by the files of both."""
        self.is_internal = self.is_internal and twin.is_internal
        if CITED in twin.origin:
            self.origin = self.origin | {CITED: twin.origin[CITED] | self.origin.get(CITED, {})}
        if STATED in self.origin and STATED in twin.origin:
            self.origin = self.origin | {STATED: self.origin[STATED] | twin.origin[STATED]}
        else:
            self.adopt()


def involving(pks: Collection[int]) -> models.Q:
    """The condition for relations that have one of these records at either end."""
    return models.Q(source__in=among(pks)) | models.Q(target__in=among(pks))
