"""The rights of each role. Operations call `require`; pages ask `may` only to decide what they offer."""

from collections.abc import Mapping
from enum import StrEnum
from types import MappingProxyType
from typing import Final, TypeAlias

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.errors import Forbidden
from core.models import Institution, Role, User


class System:
    """Whoever runs a command on the machine, and Konvolut where it acts by itself. It has every right."""

    is_active = is_superuser = True
    display_name = ""
    roles: Mapping[int, Role] = MappingProxyType({})


SYSTEM = System()
UNATTENDED = System()
"""Konvolut where it finishes later what any account may have begun. Nobody has decided to publish by that."""

By: TypeAlias = User | System
"""Who acts. It is never None, so that an account that gets lost on the way has no right instead of all."""

VISITOR: Final = None
Reader: TypeAlias = By | None
"""Who reads: whoever can act, or a `VISITOR`, who gets what is public."""


def account_of(by: By) -> User | None:
    """For the columns that name who did something."""
    return by if isinstance(by, User) else None


class Right(StrEnum):
    """Change sets and jobs store the values."""

    READ = "read"
    DESCRIBE = "describe"
    PUBLISH = "publish"
    DELETE = "delete"
    IMPORT_EXPORT = "exchange"
    IMPORT_NEW = "bring_in"
    """Import a finding aid that is new here. Without `IMPORT_EXPORT` it arrives internal."""
    ADD_NAMES = "add_names"
    MANAGE_RECORDS = "curate"
    ACCESSIONS = "accessions"
    ADMINISTER = "administer"
    MANAGE_INSTALLATION = "operate"


_RIGHTS = {
    Role.ADMINISTRATOR: set(Right) - {Right.MANAGE_INSTALLATION},
    Role.ARCHIVIST: set(Right) - {Right.MANAGE_INSTALLATION, Right.ADMINISTER, Right.MANAGE_RECORDS},
    Role.AUTHORITY_EDITOR: {Right.READ, Right.ADD_NAMES, Right.MANAGE_RECORDS, Right.IMPORT_NEW},
    Role.TRAINEE: {Right.READ, Right.DESCRIBE, Right.ADD_NAMES},
    Role.READER: {Right.READ},
}
_WORDINGS = {
    Right.READ: gettext_lazy("read this"),
    Right.DESCRIBE: gettext_lazy("change descriptions"),
    Right.PUBLISH: gettext_lazy("publish or withdraw"),
    Right.DELETE: gettext_lazy("delete"),
    Right.IMPORT_EXPORT: gettext_lazy("import or deliver"),
    Right.IMPORT_NEW: gettext_lazy("import finding aids"),
    Right.ADD_NAMES: gettext_lazy("add or edit authority records"),
    Right.MANAGE_RECORDS: gettext_lazy("curate authority records"),
    Right.ACCESSIONS: gettext_lazy("work with accessions and contacts"),
    Right.ADMINISTER: gettext_lazy("manage accounts and settings"),
    Right.MANAGE_INSTALLATION: gettext_lazy("manage the installation"),
}


def may(by: Reader, right: Right, institution_id: int | None = None) -> bool:
    """Without an institution the question is whether they have the right in any, as for what all of them share."""
    if not (by and by.is_active):
        return False
    if by.is_superuser:
        return True
    return any(right in _RIGHTS[role] for at, role in by.roles.items() if institution_id in (None, at))


def require(by: By, right: Right, institution_id: int | None = None) -> None:
    if not may(by, right, institution_id):
        raise Forbidden(
            _("Your role does not allow you to %(deed)s. Ask an administrator.") % {"deed": _WORDINGS[right]}
        )


def institutions_for(by: By, right: Right = Right.READ) -> QuerySet[Institution]:
    if may(by, Right.MANAGE_INSTALLATION):
        return Institution.objects.all()
    return Institution.objects.filter(pk__in=memberships_with(by, right))


def memberships_with(by: By, right: Right) -> list[int]:
    """The keys of the institutions at which they have a role with this right."""
    return [at for at in by.roles if may(by, right, at)]


def may_everywhere(by: By, right: Right) -> bool:
    if may(by, Right.MANAGE_INSTALLATION):
        return True
    return may(by, right) and not Institution.objects.exclude(pk__in=memberships_with(by, right)).exists()


def runs_site(by: By) -> bool:
    """What concerns every institution is for those who administer every institution."""
    return may_everywhere(by, Right.ADMINISTER)


def require_runs_site(by: By) -> None:
    if not runs_site(by):
        require(by, Right.MANAGE_INSTALLATION)
