"""The stacks: places, the boxes that stand in them, and what lies in those. Places never leave the house."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cataloguing.models.unit import Unit
from core.fields import DocumentField


class StoragePlace(models.Model):
    """A building, a room or a shelf."""

    class Kind(models.TextChoices):
        BUILDING = "building", _("Building")
        ROOM = "room", _("Room")
        SHELF = "shelf", pgettext_lazy("in the stacks", "Shelf")

    institution = models.ForeignKey("core.Institution", models.PROTECT, related_name="+", verbose_name=_("Institution"))
    parent = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="children", verbose_name=_("Lies in")
    )
    kind = models.CharField(_("Kind"), max_length=10, choices=Kind, blank=True)
    name = models.TextField(_("Name"))

    def __str__(self) -> str:
        return self.name


class Box(models.Model):
    """A box, or a folder that lies in none. Units name it in their element `containers`."""

    institution = models.ForeignKey("core.Institution", models.PROTECT, related_name="+", verbose_name=_("Institution"))
    collection = models.BigIntegerField(_("Collection"), db_index=True)
    """The one in which it is numbered. No foreign key: the box still stands there while that lies in the trash."""
    kind = models.TextField(_("Kind"))
    """A term of the list `container_kinds`."""
    number = models.TextField(_("Number"))
    place = models.ForeignKey(
        StoragePlace, models.PROTECT, null=True, blank=True, related_name="boxes", verbose_name=_("Place in the stacks")
    )
    former_places = DocumentField(_("Former places"), default=list, blank=True)
    """The texts by which its places were known. A unit's `location` that is one of them follows the box."""
    width = models.PositiveIntegerField(_("Room on the shelf in millimetres"), null=True, blank=True)
    since = models.DateField(_("In use since"), null=True, blank=True, default=timezone.localdate)

    def __str__(self) -> str:
        return f"{self.kind} {self.number}"


class Shelving(models.Model):
    """Derived: a unit names this box itself. The units below it lie there too, unless they name another."""

    is_derived = True

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="shelvings")
    box = models.ForeignKey(Box, models.CASCADE, related_name="shelvings")

    def __str__(self) -> str:
        return str(self.box)


class ChosenBox(models.Model):
    """Which box a unit means by a name that would lead to another: one that is numbered in another collection."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="+", verbose_name=_("Unit"))
    name = models.TextField(_("Name"))
    """As `BoxName.key` gives it."""
    box = models.BigIntegerField(_("Box"))
    """No foreign key: an empty box may go while this row lies in the trash with its unit."""

    def __str__(self) -> str:
        return str(self.unit)
