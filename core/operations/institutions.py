"""Making and changing institutions."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.accounts.rights import By, Right
from core.administration.isil import clean_isil, clean_sector, clean_state
from core.errors import Refused
from core.history.recording import changing
from core.models import Institution
from core.text.folding import plain_text
from core.tracked.administration import INSTITUTIONS

_CLEANERS = {"isil": clean_isil, "sector": clean_sector, "state": clean_state}


def find_institution(isil: str) -> Institution | None:
    """ISILs that differ only in case are the same."""
    return Institution.objects.filter(isil__iexact=clean_isil(isil)).first()


def get_institution(isil: str) -> Institution:
    if institution := find_institution(isil):
        return institution
    raise Refused(_("No institution has the ISIL %(isil)s.") % {"isil": isil})


def ensure_institution(isil: str, name: str, by: By) -> Institution:
    """The holder that a file names. Only who runs the installation can bring a new one along."""
    return find_institution(isil) or add_institution(by=by, isil=isil, name=name.strip() or clean_isil(isil))


def add_institution(*, by: By, **values: str) -> Institution:
    name = values.get("name", "")
    with changing(by, gettext_noop("Institution added"), Right.MANAGE_INSTALLATION, subject=name) as log:
        institution = _filled(Institution(), values)
        INSTITUTIONS.save(log, institution)
    return institution


def change_institution(institution: Institution, *, by: By, **values: str) -> Institution:
    with changing(by, gettext_noop("Institution changed"), Right.ADMINISTER, institution.pk, institution.name) as log:
        institution = _filled(Institution.objects.get(pk=institution.pk), values)
        INSTITUTIONS.save(log, institution)
    return institution


def remove_institution(institution: Institution, *, by: By) -> None:
    with changing(by, gettext_noop("Institution deleted"), Right.MANAGE_INSTALLATION, subject=institution.name) as log:
        if INSTITUTIONS.spared([institution.pk]):
            raise Refused(_("“%(name)s” still has collections, accessions or accounts.") % {"name": institution})
        INSTITUTIONS.remove(log, [institution.pk])


def _filled(institution: Institution, values: dict[str, str]) -> Institution:
    for key, value in values.items():
        setattr(institution, key, _CLEANERS.get(key, plain_text)(value))
    if other := Institution.objects.filter(isil__iexact=institution.isil).exclude(pk=institution.pk).first():
        raise Refused(_("The ISIL %(isil)s already belongs to “%(name)s”.") % {"isil": other.isil, "name": other})
    return institution
