"""Chooses the fields of an institution's form for one kind of material."""

from collections import Counter
from collections.abc import Sequence

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.materials.elements import FORM_ELEMENTS
from cataloguing.materials.kinds import MATERIALS, Material
from cataloguing.models.layouts import FormLayout
from cataloguing.tracked.forms import LAYOUTS
from core.accounts.rights import By, Right
from core.elements.declaration import WIDTHS
from core.errors import Refused
from core.history.recording import changing
from core.models import Institution
from core.text.folding import fold


def adjust_form(
    institution: Institution,
    material: Material,
    fields: Sequence[tuple[str, int]],
    resource_types: Sequence[str] = (),
    *,
    by: By,
) -> None:
    """`fields` are names with their widths. The `resource_types` lead to this form, besides the usual ones."""
    with changing(by, gettext_noop("Form adjusted"), Right.ADMINISTER, institution.pk, str(material.label)) as log:
        _check_fields(fields)
        _check_types(institution, material, resource_types)
        row = _stored(institution, material) or FormLayout(institution=institution, material=material.name)
        row.elements, row.resource_types = [list(field) for field in fields], list(dict.fromkeys(resource_types))
        LAYOUTS.save(log, row)


def reset_form(institution: Institution, material: Material, *, by: By) -> None:
    with changing(by, gettext_noop("Form reset"), Right.ADMINISTER, institution.pk, str(material.label)) as log:
        if row := _stored(institution, material):
            LAYOUTS.remove(log, [row.pk])


def _stored(institution: Institution, material: Material) -> FormLayout | None:
    return FormLayout.objects.filter(institution=institution, material=material.name).first()


def _check_fields(fields: Sequence[tuple[str, int]]) -> None:
    for name, width in fields:
        if name not in FORM_ELEMENTS or FORM_ELEMENTS[name].read_only or width not in WIDTHS:
            raise Refused(_("“%(text)s” is not among the choices.") % {"text": f"{name} {width}"})
    counts = Counter(name for name, _width in fields)
    if "title" not in counts:
        raise Refused(_("A form needs the field for the title."))
    if twice := next((name for name, count in counts.items() if count > 1), None):
        raise Refused(_("“%(name)s” stands in the form twice. Remove one.") % {"name": FORM_ELEMENTS[twice].label})


def _check_types(institution: Institution, material: Material, names: Sequence[str]) -> None:
    wanted = set(map(fold, names))
    for other in FormLayout.objects.filter(institution=institution, material__in=MATERIALS.keys() - {material.name}):
        if taken := next((name for name in other.resource_types if fold(name) in wanted), None):
            message = _("“%(name)s” leads to the form “%(form)s” already. Remove it there first.")
            raise Refused(message % {"name": taken, "form": other})
