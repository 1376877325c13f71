"""The rights of each role. Operations call `require`; pages ask `may` only to decide what they offer."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Final, TypeAlias

from django.db.models import QuerySet, TextChoices
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.db.prepared import Prepared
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


@dataclass(frozen=True)
class Standing:
    """All that an account's rights depend on. It takes the account's place in a `Prepared` query."""

    is_active: bool
    is_superuser: bool
    memberships: frozenset[tuple[int, Role]]
    institutions: frozenset[int] | None
    """Those that there are, if the query depends on that."""
    display_name = ""

    @property
    def roles(self) -> Mapping[int, Role]:
        return dict(sorted(self.memberships))


By: TypeAlias = User | System | Standing
"""Who acts. It is never None, so that an account that gets lost on the way has no right instead of all."""

VISITOR: Final = None
Reader: TypeAlias = By | None
"""Who reads: whoever can act, or a `VISITOR`, who gets what is public."""


def account_of(by: By) -> User | None:
    """For the columns that name who did something."""
    return by if isinstance(by, User) else None


class Right(TextChoices):
    """Change sets and jobs store the values. A label names the deed in a refusal."""

    READ = "read", gettext_lazy("read this")
    DESCRIBE = "describe", gettext_lazy("change descriptions")
    COMMENT = "comment", gettext_lazy("write comments")
    PUBLISH = "publish", gettext_lazy("publish or withdraw")
    DELETE = "delete", gettext_lazy("delete")
    IMPORT_EXPORT = "exchange", gettext_lazy("import or deliver")
    IMPORT_NEW = "bring_in", gettext_lazy("import finding aids")
    """Import a finding aid that is new here. Without `IMPORT_EXPORT` it arrives internal."""
    ADD_NAMES = "add_names", gettext_lazy("add or edit authority records")
    MANAGE_RECORDS = "curate", gettext_lazy("curate authority records")
    ACCESSIONS = "accessions", gettext_lazy("work with accessions and contacts")
    ADMINISTER = "administer", gettext_lazy("manage accounts and settings")
    MANAGE_INSTALLATION = "operate", gettext_lazy("manage the installation")


_RIGHTS = {
    Role.ADMINISTRATOR: set(Right) - {Right.MANAGE_INSTALLATION},
    Role.ARCHIVIST: set(Right) - {Right.MANAGE_INSTALLATION, Right.ADMINISTER, Right.MANAGE_RECORDS},
    Role.AUTHORITY_EDITOR: {Right.READ, Right.ADD_NAMES, Right.MANAGE_RECORDS, Right.IMPORT_NEW, Right.COMMENT},
    Role.TRAINEE: {Right.READ, Right.DESCRIBE, Right.ADD_NAMES, Right.COMMENT},
    Role.READER: {Right.READ},
}


def may(by: Reader, right: Right, institution_id: int | None = None) -> bool:
    """Without an institution the question is whether they have the right in any, as for what all of them share."""
    if not (by and by.is_active):
        return False
    if by.is_superuser:
        return True
    return any(right in _RIGHTS[role] for at, role in by.roles.items() if institution_id in (None, at))


def roles_with(right: Right) -> list[Role]:
    return [role for role, rights in _RIGHTS.items() if right in rights]


def require(by: By, right: Right, institution_id: int | None = None) -> None:
    if may(by, right, institution_id):
        return
    if may(by, right) and not may(by, Right.READ, institution_id):
        message = _("This concerns another institution, and there you may not %(deed)s.")
    elif may(by, Right.DESCRIBE, institution_id) and right in _RIGHTS[Role.ARCHIVIST]:
        message = _("Your role does not allow you to %(deed)s. Ask an archivist to do it.")
    else:
        message = _("Your role does not allow you to %(deed)s. Ask an administrator.")
    raise Forbidden(message % {"deed": right.label})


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
    if not may(by, right):
        return False
    institutions = by.institutions if isinstance(by, Standing) else _institutions()
    assert institutions is not None, "this query needs a standing with the institutions"
    return set(memberships_with(by, right)).issuperset(institutions)


def standing_of(by: By, *, with_institutions: bool = False) -> Standing:
    institutions = frozenset(_institutions()) if with_institutions else None
    return Standing(by.is_active, by.is_superuser, frozenset(by.roles.items()), institutions)


@Prepared
def _institutions() -> QuerySet[Institution, int]:
    return Institution.objects.order_by().values_list("pk", flat=True)


def runs_site(by: By) -> bool:
    """What concerns every institution is for those who administer every institution."""
    return may_everywhere(by, Right.ADMINISTER)


def require_runs_site(by: By) -> None:
    if not runs_site(by):
        require(by, Right.MANAGE_INSTALLATION)
