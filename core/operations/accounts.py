"""Accounts and their roles. Passwords are no part of the history."""

from collections.abc import Collection, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

from django.contrib.auth import SESSION_KEY
from django.contrib.auth.password_validation import validate_password
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop

from core.accounts.rights import By, Right, institutions_for, may, require
from core.accounts.throttling import unlock
from core.db.bulk import among
from core.db.events import publish
from core.errors import Forbidden, Refused
from core.history.kinds import State, TrackedKind
from core.history.recording import Log, LogEntry, changing
from core.models import Institution, Membership, Role, User

LABELS = {
    "username": gettext_lazy("User name"),
    "first_name": gettext_lazy("Given name"),
    "last_name": gettext_lazy("Family name"),
    "email": gettext_lazy("E-mail address"),
    "is_active": gettext_lazy("May log in"),
    "is_superuser": gettext_lazy("Runs the whole installation"),
}
Roles = Mapping[int, str]
"""The role at each institution; an empty one takes the role away."""


@dataclass(frozen=True)
class AccessEnded:
    """An account was disabled, or someone else has set its password: it may be in the wrong hands."""

    user: User


def accounts_for(by: By) -> QuerySet[User]:
    if may(by, Right.MANAGE_INSTALLATION):
        return User.objects.all()
    members = Membership.objects.filter(institution__in=institutions_for(by, Right.ADMINISTER))
    return User.objects.filter(pk__in=members.values("user"))


def is_in_charge_of(by: By, user: User) -> bool:
    """Whoever sets a password gains the account's rights, so they must have all of them already."""
    if may(by, Right.MANAGE_INSTALLATION):
        return True
    return not user.is_superuser and bool(user.roles) and all(may(by, Right.ADMINISTER, at) for at in user.roles)


def add_account(*, by: By, password: str, roles: Roles, **values: str | bool) -> User:
    with _changing(by, gettext_noop("Account added"), str(values["username"]), roles) as log:
        user = ACCOUNTS.write(log, User(), _with_roles(values, roles))
        set_password(user, password, by=by)
    return user


def change_account(user: User, *, by: By, roles: Roles, password: str = "", **values: str | bool) -> User:
    with _changing(by, gettext_noop("Account changed"), user.username, roles) as log:
        user = User.objects.get(pk=user.pk)
        user = ACCOUNTS.write(log, user, _with_roles(_state(user) | values, roles))
        if password:
            set_password(user, password, by=by)
    return user


def set_password(user: User, password: str, *, by: By) -> None:
    """Ends the account's logins in other browsers, and lifts a lock after failed attempts."""
    if by != user:
        _require_charge(by, user)
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise Refused(" ".join(error.messages)) from error
    user.set_password(password)
    user.save(update_fields=["password"])
    unlock(user.username)
    if by != user:
        publish(AccessEnded(user))


def _end_access(user: User) -> None:
    """For good: neither enabling the account nor an undo brings a login or a token back."""
    live = Session.objects.filter(expire_date__gt=timezone.now())
    own = [session.pk for session in live.iterator() if session.get_decoded().get(SESSION_KEY) == str(user.pk)]
    Session.objects.filter(pk__in=among(own)).delete()
    publish(AccessEnded(user))


def _changing(by: By, action: str, name: str, roles: Roles) -> AbstractContextManager[Log]:
    return changing(by, action, Right.ADMINISTER, next((at for at, role in roles.items() if role), None), name)


def _require_charge(by: By, user: User) -> None:
    if not is_in_charge_of(by, user):
        raise Forbidden(_("This account has rights beyond your institutions. You can only change its role at yours."))


def _with_roles(state: State, roles: Roles) -> State:
    merged = state | {f"role:{at}": str(role) for at, role in roles.items()}
    return {key: value for key, value in merged.items() if key in LABELS or value}


def _roles(state: State) -> dict[int, str]:
    return {int(key.removeprefix("role:")): role for key, role in state.items() if key.startswith("role:")}


def _state(user: User) -> State:
    return _with_roles({key: getattr(user, key) for key in LABELS}, user.roles)


class _Accounts(TrackedKind):
    name, label, model = "account", gettext_lazy("Account"), User
    goes_to_trash = False
    read_right = Right.ADMINISTER

    def load(self, pks: Collection[int]) -> dict[int, State]:
        return {user.pk: _state(user) for user in User.objects.filter(pk__in=pks)}

    def put(self, log: Log, states: Mapping[int, State]) -> None:
        for pk, state in states.items():
            self.write(log, User.objects.filter(pk=pk).first() or User(pk=pk), state)

    def write(self, log: Log, user: User, state: State) -> User:
        before = None if user._state.adding else _state(user)
        after = {key: getattr(user, key) for key in LABELS} | state
        if after == before:
            return user
        _check_rights(log.by, user, before, after)
        for key in LABELS:
            setattr(user, key, after[key])
        if before is None:
            user.set_unusable_password()
        _check_values(user, _roles(after))
        user.save()
        # On enabling too, since an earlier release left the logins and tokens of a disabled account in place.
        if before and before["is_active"] != user.is_active:
            _end_access(user)
        user.memberships.all().delete()
        Membership.objects.bulk_create(
            Membership(user=user, institution_id=at, role=r) for at, r in _roles(after).items()
        )
        user = User.objects.get(pk=user.pk)
        log.record(
            self.name, [LogEntry(user.pk, user.username, before, _state(user), owner=min(user.roles, default=None))]
        )
        return user

    def remove(self, log: Log, pks: Collection[int]) -> None:
        for user in User.objects.filter(pk__in=pks):
            _require_charge(log.by, user)
            if user.last_login:
                raise Refused(_("“%(name)s” has been used. Lock the account instead.") % {"name": user.username})
            log.record(
                self.name, [LogEntry(user.pk, user.username, _state(user), None, owner=min(user.roles, default=None))]
            )
            user.delete()

    def key_label(self, key: str) -> str:
        if key in LABELS:
            return str(LABELS[key])
        institution = Institution.objects.filter(pk=key.removeprefix("role:")).first()
        return _("Role at %(name)s") % {"name": institution or _("(deleted)")}

    def show(self, key: str, value: Any) -> list[str]:
        if isinstance(value, bool):
            return [_("yes") if value else _("no")]
        return [value if key in LABELS else str(Role(value).label)] if value else []


ACCOUNTS = _Accounts()


def _check_rights(by: By, user: User, before: State | None, after: State) -> None:
    old = before or {"is_superuser": False}
    changed = {key: None for key in old | after if old.get(key) != after.get(key)}
    for at in _roles(changed):
        require(by, Right.ADMINISTER, at)
    if "is_superuser" in changed:
        require(by, Right.MANAGE_INSTALLATION)
    if before and changed.keys() & LABELS.keys():
        _require_charge(by, user)
    if by == user and (changed.keys() & {"is_active", "is_superuser"} or (_roles(changed) and not user.is_superuser)):
        raise Refused(_("You cannot take rights away from yourself. Ask another administrator."))


def _check_values(user: User, roles: Roles) -> None:
    try:
        user.clean_fields(exclude=["password"])
    except ValidationError as error:
        causes = (f"{capfirst(LABELS[key])}: {' '.join(texts)}" for key, texts in error.message_dict.items())
        raise Refused(" ".join(causes)) from error
    if User.objects.filter(username__iexact=user.username).exclude(pk=user.pk).exists():
        raise Refused(_("The user name “%(name)s” is taken.") % {"name": user.username})
    if user.is_active and not (roles or user.is_superuser):
        raise Refused(_("An account that may log in needs a role at one institution at least."))
    if Institution.objects.filter(pk__in=roles).count() < len(roles):
        raise Refused(_("An institution of this account no longer exists."))
