"""Entering, changing and deleting accessions and contacts. `values` holds only the fields that are to change."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TypeVar

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.accessions.closures import clean_closure
from cataloguing.accessions.contract import LONGEST_NOTICE
from cataloguing.accessions.money import clean_money
from cataloguing.models import Unit
from cataloguing.models.accessions import Accession, Contact
from cataloguing.tracked.accessions import ACCESSIONS, CONTACTS
from core.accounts.rights import By, Right
from core.dates import parse_date
from core.errors import Invalid, Problem, Refused
from core.history.recording import changing
from core.text.folding import clean_characters, words

M = TypeVar("M", Accession, Contact)


class KnownContact(Refused):
    """Another contact of the institution has this name."""


def _next_number(institution_id: int) -> str:
    """`2031/4` follows `2031/3`, and each year starts anew."""
    year = timezone.localdate().year
    numbers = Accession.objects.filter(institution=institution_id, number__startswith=f"{year}/")
    found = (re.match(r"\d+/(\d{1,9})", number) for number in numbers.values_list("number", flat=True))
    return f"{year}/{max((int(match[1]) for match in found if match), default=0) + 1}"


def save_accession(
    accession: Accession, values: Mapping[str, object], *, by: By, new_contact: str = "", is_namesake: bool = False
) -> Accession:
    """With `new_contact`, a contact of that name is made for it. Without a number, it gets the next one."""
    action = gettext_noop("Accession edited") if accession.pk else gettext_noop("Accession entered")
    with changing(by, action, Right.ACCESSIONS, accession.institution_id) as log:
        linked = as_stored(accession).unit_pks
        accession = _changed(accession, values)
        accession.number = accession.number or _next_number(accession.institution_id)
        if new_contact:
            contact = Contact(institution_id=accession.institution_id)
            accession.contact = save_contact(contact, {"name": new_contact}, by=by, is_namesake=is_namesake)
        _clean(accession)
        _refuse_foreign_links(accession, set(accession.unit_pks).difference(linked))
        ACCESSIONS.save(log, accession)
        log.change_set.subject = accession.number
    return accession


def save_contact(contact: Contact, values: Mapping[str, object], *, by: By, is_namesake: bool = False) -> Contact:
    """A name that another contact has is refused, unless this one is said to be a namesake."""
    action = gettext_noop("Contact edited") if contact.pk else gettext_noop("Contact entered")
    with changing(by, action, Right.ACCESSIONS, contact.institution_id, str(values.get("name", contact.name))) as log:
        contact = _changed(contact, values)
        if "name" in values and not is_namesake:
            _refuse_a_twin(contact)
        CONTACTS.save(log, contact)
    return contact


def delete_accession(accession: Accession, *, by: By) -> None:
    action = gettext_noop("Accession deleted")
    with changing(by, action, Right.ACCESSIONS, accession.institution_id, accession.number) as log:
        ACCESSIONS.remove(log, [accession.pk])


def delete_contact(contact: Contact, *, by: By) -> None:
    with changing(by, gettext_noop("Contact deleted"), Right.ACCESSIONS, contact.institution_id, contact.name) as log:
        CONTACTS.remove(log, [contact.pk])


def as_stored(row: M) -> M:
    model = type(row)
    current = model.objects.filter(pk=row.pk).first() if row.pk else model(institution_id=row.institution_id)
    if current is None:
        raise Refused(_("“%(title)s” has been deleted in the meantime. It is in the trash.") % {"title": row})
    return current


def _changed(row: M, values: Mapping[str, object]) -> M:
    current = as_stored(row)
    for name, value in values.items():
        setattr(current, name, clean_characters(value).strip() if isinstance(value, str) else value)
    return current


def _refuse_a_twin(contact: Contact) -> None:
    """“Müller, Käthe” and “Käthe Mueller” are one name."""
    others = Contact.objects.filter(institution=contact.institution_id).exclude(pk=contact.pk)
    own_words = sorted(words(contact.name))
    for name in others.values_list("name", flat=True):
        if sorted(words(name)) == own_words:
            message = _("The contact “%(name)s” exists already. Use that one, or confirm that this is somebody else.")
            raise KnownContact(message % {"name": name})


def _clean(accession: Accession) -> None:
    problems: list[Problem] = []

    @contextmanager
    def checking(part: str) -> Iterator[None]:
        try:
            yield
        except Invalid as invalid:
            problems.extend(invalid.problems)
        except Refused as refusal:
            problems.append(Problem(str(refusal), part=part))

    with checking("date"):
        parse_date(accession.date)
    with checking("insurance_value"):
        currency = "CHF" if accession.institution.country in ("CH", "LI") else "EUR"
        accession.insurance_value = clean_money(accession.insurance_value, currency)
    with checking("closure_until"):
        accession.closure = clean_closure(accession.closure)
    if not 0 <= (accession.notice_months or 0) <= LONGEST_NOTICE:
        message = _("Give between 0 and %(count)s months.") % {"count": LONGEST_NOTICE}
        problems.append(Problem(message, part="notice_months"))
    if problems:
        raise Invalid(problems)


def _refuse_foreign_links(accession: Accession, new_units: set[int]) -> None:
    foreign = Unit.objects.filter(pk__in=new_units).exclude(institution=accession.institution_id)
    if foreign.exists() or (accession.contact and accession.contact.institution_id != accession.institution_id):
        raise Refused(_("An accession links only to collections and contacts of its own institution."))
