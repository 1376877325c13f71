"""An institution's forms and shared templates in the history."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from cataloguing.description.elements import ELEMENTS
from cataloguing.materials.elements import FORM_ELEMENTS
from cataloguing.materials.kinds import MATERIALS
from cataloguing.models.layouts import FormLayout
from cataloguing.models.preferences import UnitTemplate
from cataloguing.tracked.units import UNITS
from core.accounts.rights import Right
from core.history.rows import TrackedModel


class _Layouts(TrackedModel[FormLayout]):
    write_right = Right.ADMINISTER

    def owner(self, row: FormLayout) -> int:
        return row.institution.pk

    def show(self, key: str, value: Any) -> list[str]:
        if key == "material" and value in MATERIALS:
            return [str(MATERIALS[value].label)]
        if key == "elements":
            return [f"{FORM_ELEMENTS[name].label} ({width}/12)" for name, width in value or () if name in FORM_ELEMENTS]
        return super().show(key, value)


class _SharedTemplates(TrackedModel[UnitTemplate]):
    write_right = Right.DESCRIBE

    def owner(self, row: UnitTemplate) -> int | None:
        return row.institution.pk if row.institution else None

    def show(self, key: str, value: Any) -> list[str]:
        if key != "description":
            return super().show(key, value)
        return [f"{ELEMENTS[name].label}: {line}" for name in value or () for line in UNITS.show(name, value[name])]


LAYOUTS = _Layouts("form_layout", _("Form"), FormLayout)
SHARED_TEMPLATES = _SharedTemplates("shared_template", _("Template"), UnitTemplate)
