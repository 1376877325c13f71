"""Pins and templates. Only a template that an institution shares makes a change set."""

from collections.abc import Collection

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.description.levels import Level
from cataloguing.description.proposals import copy_of
from cataloguing.models import Unit
from cataloguing.models.preferences import Pins, UnitTemplate
from cataloguing.tracked.forms import SHARED_TEMPLATES
from core.accounts.rights import Right, require
from core.db.prepared import Prepared, Slot
from core.errors import Refused
from core.history.recording import changing
from core.models import User
from core.text.folding import clean_line

LONGEST_NAME = 100


def pins_of(user: User, form: str) -> set[str]:
    return set((_pinned.first(user.pk, form) or "").split())


@Prepared
def _pinned(user: Slot, form: Slot) -> QuerySet[Pins, str]:
    return Pins.objects.filter(user=user, form=form).values_list("elements", flat=True)


def keep_pins(form: str, names: Collection[str], *, by: User) -> None:
    Pins.objects.update_or_create(user=by, form=form, defaults={"elements": " ".join(sorted(names))})


@Prepared
def templates_for(user: Slot, institution: Slot) -> QuerySet[UnitTemplate]:
    """The user's own and the shared ones, without their descriptions."""
    return UnitTemplate.objects.filter(Q(user=user) | Q(institution=institution)).defer("description")


def keep_template(
    name: str, unit: Unit, elements: Collection[str], *, by: User, is_shared: bool = False
) -> UnitTemplate:
    """Make a template of these elements of a unit. It replaces one of the same name and owner."""
    require(by, Right.DESCRIBE, unit.institution_id)
    if not 0 < len(name := clean_line(name)) <= LONGEST_NAME:
        raise Refused(_("Give the template a name of at most %(count)s characters.") % {"count": LONGEST_NAME})
    if not (description := copy_of(unit.description, elements)):
        raise Refused(_("Choose at least one element for the template."))
    level = unit.level if unit.parent_id else Level.FONDS.value
    if not is_shared:
        values = {"level": level, "description": description}
        return UnitTemplate.objects.update_or_create(user=by, name=name, defaults=values)[0]
    with changing(by, gettext_noop("Template shared"), Right.DESCRIBE, unit.institution_id, name) as log:
        named = {"institution_id": unit.institution_id, "name": name}
        template = UnitTemplate.objects.filter(**named).first() or UnitTemplate(**named)
        template.level, template.description = level, description
        SHARED_TEMPLATES.save(log, template)
    return template


def drop_template(template: UnitTemplate, *, by: User) -> None:
    if template.institution_id is None:
        UnitTemplate.objects.filter(user=by, pk=template.pk).delete()
        return
    with changing(by, gettext_noop("Template removed"), Right.DESCRIBE, template.institution_id, template.name) as log:
        SHARED_TEMPLATES.remove(log, [template.pk])
