"""Turns the descriptions that programs send into those that the operations take."""

from django.utils.translation import gettext as _

from authority.description.headings import find_record, headings_of
from authority.operations.pick_record import remember
from authority.picker.references import preferred_terms
from authority.sharing.access import knows
from cataloguing.description.links import linked_records
from core.accounts.rights import By
from core.elements.declaration import ORIGIN, Description, ElementTable, Statement, as_statement
from core.elements.statements import without
from core.errors import Invalid, Problem
from core.models import User
from core.text.folding import clean_line
from portal.interfaces.api.schemas import JsonDescription


def typed(elements: ElementTable, sent: JsonDescription, by: By, stored: Description | None = None) -> Description:
    """Links name their record by its id or GND number, where the operations want its key."""
    description: Description = {}
    for name, statements in sent.items():
        element, known = elements.get(name), (stored or {}).get(name, [])
        description[name] = []
        for index, statement in enumerate(map(as_statement, statements)):
            if element and element.record_kinds:
                statement = _with_key(statement, name, index, by)
            is_forged = statement.get(ORIGIN) not in [None, *(other.get(ORIGIN) for other in known)]
            if element and (is_forged or (element.read_only and statement not in known)):
                message = _("What was kept from an import can be sent back or left out, but not changed.")
                raise Invalid([Problem(message, name, index, element.main.name)])
            description[name].append(statement)
    return description


def rejected_terms_in(description: Description, by: By) -> list[str]:
    """A hint for each link from which the picker would have led to another term."""
    preferred = preferred_terms(set(linked_records([description])), by)
    headings, hint = headings_of(preferred), _("The thesaurus leads from “%(name)s” to: %(terms)s")
    return [
        hint % {"name": headings[pk].name, "terms": "; ".join(f"{term.name} ({term.identifier})" for term in terms)}
        for pk, terms in sorted(preferred.items())
        if terms
    ]


def _with_key(link: Statement, name: str, index: int, by: By) -> Statement:
    record = find_record(named := clean_line(str(link.get("record", ""))))
    is_known = record is not None and knows(by, record.pk)
    if record is None or not (is_known or named == record.gnd_id):
        message = _("No authority record has the identifier %(name)s.") % {"name": link.get("record")}
        raise Invalid([Problem(message, name, index, "record")])
    if isinstance(by, User) and not is_known:
        remember(by, record)  # naming the number counts as picking it
    return without(link, "heading") | {"record": record.pk}
