"""Adds a unit from the short form for letters."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.description.headings import find_record
from authority.description.kinds import RecordKind
from authority.models import Record
from authority.operations.add_record import add_record
from cataloguing.description.cleaning import Typed
from cataloguing.description.letters import LETTER_ELEMENTS, description_of, is_bundle, resource_types_of
from cataloguing.description.levels import Level
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_unit
from core.accounts.rights import By, Right, require
from core.elements.cleaning import clean_description
from core.elements.declaration import Description, Statement
from core.errors import Refused
from core.history.recording import changing
from core.models import Term


def add_letter(parent: Unit, typed: Typed, *, by: By, after: Unit | None = None, numbered: bool = False) -> Unit:
    """Add a unit from the short form for letters. Without a title it gets one built; several letters make a file."""
    require(by, Right.DESCRIBE, parent.institution_id)
    letter = clean_description(LETTER_ELEMENTS, typed)
    if not any(statements for name, statements in letter.items() if name != "shelfmark"):
        raise Refused(_("The form is still empty. Enter at least a name, a date or the extent."))
    description = description_of(letter) | {"resource_types": resource_type_links(letter, by=by)}
    return add_unit(parent, level_for(letter, parent), description, by=by, after=after, numbered=numbered)


def level_for(letter: Description, parent: Unit) -> Level:
    return Level.FILE if is_bundle(letter) and parent.level != Level.ITEM else Level.ITEM


def resource_type_links(letter: Description, *, by: By) -> list[Statement]:
    return [{"record": resource_type(label, by=by).pk} for label in resource_types_of(letter)]


def resource_type(label: str, *, by: By) -> Record:
    """Its record is made on first use, in a change set of its own: later letters must not bar undoing the first."""
    number = Term.objects.filter(vocabulary="resource_types", label=label).values_list("code", flat=True).first() or ""
    if found := _existing(label, number):
        return found
    with changing(by, gettext_noop("Authority record added"), Right.ADD_NAMES):
        name: Description = {"name": [{"text": label}]}
        return _existing(label, number) or add_record(RecordKind.GENRE, name, by=by, gnd_id=number)


def _existing(label: str, number: str) -> Record | None:
    return find_record(number) or Record.objects.filter(kind=RecordKind.GENRE, name=label, is_linkable=True).first()
