"""Pins and templates. They are the user's own and change no description, so they make no change set."""

from collections.abc import Collection, Set

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from cataloguing.description.levels import Level
from cataloguing.description.proposals import copy_of
from cataloguing.models import Unit
from cataloguing.models.preferences import Pins, UnitTemplate
from core.accounts.rights import Right, require
from core.db.prepared import Prepared, Slot
from core.errors import Refused
from core.models import User
from core.text.folding import clean_line

LONGEST_NAME = 100


def pins_of(user: User, form: str) -> set[str]:
    return set((_pinned.first(user.pk, form) or "").split())


@Prepared
def _pinned(user: Slot, form: Slot) -> QuerySet[Pins, str]:
    return Pins.objects.filter(user=user, form=form).values_list("elements", flat=True)


def keep_pins(form: str, offered: Set[str], ticked: Collection[str], *, by: User) -> None:
    """The pins of elements that the form did not offer stay."""
    old = pins_of(by, form)
    new = (old - offered) | (offered & set(ticked))
    if new != old:
        Pins.objects.update_or_create(user=by, form=form, defaults={"elements": " ".join(sorted(new))})


def keep_template(name: str, unit: Unit, elements: Collection[str], *, by: User) -> UnitTemplate:
    """Make a template of these elements of a unit. It replaces the user's template of the same name."""
    require(by, Right.DESCRIBE, unit.institution_id)
    if not 0 < len(name := clean_line(name)) <= LONGEST_NAME:
        raise Refused(_("Give the template a name of at most %(count)s characters.") % {"count": LONGEST_NAME})
    if not (description := copy_of(unit.description, elements)):
        raise Refused(_("Choose at least one element for the template."))
    values = {"level": unit.level if unit.parent_id else Level.FONDS, "description": description}
    return UnitTemplate.objects.update_or_create(user=by, name=name, defaults=values)[0]


def drop_template(pk: int, *, by: User) -> None:
    UnitTemplate.objects.filter(user=by, pk=pk).delete()
