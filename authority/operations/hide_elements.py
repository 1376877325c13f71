"""Chooses the elements that an institution's forms for records leave out."""

from collections.abc import Collection

from django.utils.translation import gettext_noop

from authority.description.elements import ELEMENTS
from core.accounts.rights import By, Right, institutions_for
from core.history.recording import changing
from core.models import Institution
from core.tracked.administration import INSTITUTIONS

HIDEABLE = {name: element for name, element in ELEMENTS.items() if name != "name" and not element.read_only}


def hide_elements(institution: Institution, names: Collection[str], *, by: By) -> None:
    """Take the fields that an institution does not use out of its members' forms. A filled one still shows."""
    action = gettext_noop("Fields of authority records chosen")
    with changing(by, action, Right.MANAGE_RECORDS, institution.pk, institution.name) as log:
        institution.refresh_from_db()
        institution.hidden_record_elements = [name for name in HIDEABLE if name in names]
        INSTITUTIONS.save(log, institution)


def hidden_for(by: By) -> set[str]:
    """Someone who works for several institutions sees what any of them uses."""
    hidden = [set(institution.hidden_record_elements) for institution in institutions_for(by, Right.ADD_NAMES)]
    return set.intersection(*hidden) if hidden else set()
