"""Adding and changing accounts, and setting their passwords."""

from contextlib import AbstractContextManager

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext_noop

from core.accounts.rights import By, Right, institutions_for, may
from core.accounts.throttling import unlock
from core.db.events import publish
from core.errors import Refused
from core.history.recording import Log, changing
from core.models import Membership, User
from core.tracked.accounts import ACCOUNTS, AccessEnded, Roles, require_charge, state_of, with_roles


def accounts_for(by: By) -> QuerySet[User]:
    if may(by, Right.MANAGE_INSTALLATION):
        return User.objects.all()
    members = Membership.objects.filter(institution__in=institutions_for(by, Right.ADMINISTER))
    return User.objects.filter(pk__in=members.values("user"))


def add_account(*, by: By, password: str, roles: Roles, **values: str | bool) -> User:
    with _changing(by, gettext_noop("Account added"), str(values["username"]), roles) as log:
        user = ACCOUNTS.write(log, User(), with_roles(values, roles))
        set_password(user, password, by=by)
    return user


def change_account(user: User, *, by: By, roles: Roles, password: str = "", **values: str | bool) -> User:
    with _changing(by, gettext_noop("Account changed"), user.username, roles) as log:
        user = User.objects.get(pk=user.pk)
        user = ACCOUNTS.write(log, user, with_roles(state_of(user) | values, roles))
        if password:
            set_password(user, password, by=by)
    return user


def set_password(user: User, password: str, *, by: By) -> None:
    """Ends the account's logins in other browsers, and lifts a lock after failed attempts."""
    if by != user:
        require_charge(by, user)
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise Refused(" ".join(error.messages)) from error
    user.set_password(password)
    user.save(update_fields=["password"])
    unlock(user.username)
    if by != user:
        publish(AccessEnded(user))


def _changing(by: By, action: str, name: str, roles: Roles) -> AbstractContextManager[Log]:
    return changing(by, action, Right.ADMINISTER, next((at for at, role in roles.items() if role), None), name)
