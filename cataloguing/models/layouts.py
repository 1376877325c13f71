"""An institution's adjustments to the forms for units."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from cataloguing.materials.kinds import MATERIALS
from core.fields import DocumentField


class FormLayout(models.Model):
    institution = models.ForeignKey("core.Institution", models.CASCADE, related_name="+", verbose_name=_("Institution"))
    material = models.CharField(_("Form"), max_length=30)
    elements = DocumentField(_("Fields"), default=list, help_text="Each name with its width in twelfths, in order.")
    resource_types = DocumentField(_("Further resource types"), default=list, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["institution", "material"], name="one_layout_per_material")]

    def __str__(self) -> str:
        return str(MATERIALS[self.material].label if self.material in MATERIALS else self.material)
