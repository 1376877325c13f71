"""Adds a letter, or another document of a given resource type."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.description.headings import find_record
from authority.description.kinds import RecordKind
from authority.models import Record
from authority.operations.add_record import add_record
from authority.sharing.rights import may_publish
from cataloguing.description.cleaning import Typed
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.letters import is_bundle, letter_of, letter_title, resource_types_of
from cataloguing.description.levels import Level
from cataloguing.materials.sub_elements import SUB_ELEMENTS, Split
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_unit
from cataloguing.titles.mark import marked
from core.accounts.rights import By, Right, require
from core.elements.cleaning import amended, clean_description
from core.elements.declaration import Description, Statement
from core.errors import Refused
from core.history.recording import changing
from core.models import Term


def add_letter(parent: Unit, typed: Typed, *, by: By, level: str | None = None, **options: Any) -> Unit:
    """What is not given follows from the rest: the title, the resource types, and whether it is a file or an item.

    `typed` may have sub-elements, such as `writers`. `options` are those of `add_unit`.
    """
    require(by, Right.DESCRIBE, parent.institution_id)
    letter = amended({}, clean_description(ELEMENTS, Split(SUB_ELEMENTS).joined(typed, {})))
    if not letter.keys() - {"shelfmark"}:
        raise Refused(_("The form is still empty. Enter at least a name, a date or the extent."))
    letter.setdefault("title", [built_title(letter)])
    if "resource_types" not in letter:
        letter["resource_types"] = resource_type_links(letter, by=by)
    return add_unit(parent, level or level_for(letter, parent), letter, by=by, **options)


def add_document(parent: Unit, level: str, typed: Typed, usual_type: str, *, by: By, **options: Any) -> Unit:
    """It is of the `usual_type` unless it names another."""
    require(by, Right.DESCRIBE, parent.institution_id)
    if usual_type and not typed.get("resource_types"):
        typed = {**typed, "resource_types": [{"record": resource_type(usual_type, by=by).pk}]}
    return add_unit(parent, level, typed, by=by, **options)


def built_title(description: Description) -> Statement:
    return marked(letter_title(letter_of(description)))


def level_for(letter: Description, parent: Unit) -> Level:
    return Level.FILE if is_bundle(letter) and parent.level != Level.ITEM else Level.ITEM


def resource_type_links(letter: Description, *, by: By) -> list[Statement]:
    return [{"record": resource_type(label, by=by).pk} for label in resource_types_of(letter)]


def resource_type(label: str, *, by: By, is_incidental: bool = False) -> Record:
    """Its record is made on first use, in a change set of its own: later letters must not bar undoing the first.

    Inside another operation it joins that one. An undo then spares it only if it `is_incidental`.
    """
    number = Term.objects.filter(vocabulary="resource_types", label=label).values_list("code", flat=True).first() or ""
    if found := _existing(label, number):
        return found
    with changing(by, gettext_noop("Authority record added"), Right.ADD_NAMES):
        name: Description = {"name": [{"text": label}]}
        options: dict[str, Any] = {"gnd_id": number, "is_incidental": is_incidental or not may_publish(by)}
        return _existing(label, number) or add_record(RecordKind.GENRE, name, by=by, **options)


def _existing(label: str, number: str) -> Record | None:
    return find_record(number) or Record.objects.filter(kind=RecordKind.GENRE, name=label, is_linkable=True).first()
