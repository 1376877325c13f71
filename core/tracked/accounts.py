"""The history of accounts and their roles, and the rules that an undo must keep too. It holds no passwords."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.accounts.rights import By, Right, may, require
from core.db.bulk import among
from core.db.events import publish
from core.errors import Forbidden, Refused
from core.history.kinds import State, TrackedKind
from core.history.recording import Log, LogEntry
from core.models import Institution, Membership, Proposal, Role, User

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


def is_in_charge_of(by: By, user: User) -> bool:
    """Whoever sets a password gains the account's rights, so they must have all of them already."""
    if may(by, Right.MANAGE_INSTALLATION):
        return True
    return not user.is_superuser and bool(user.roles) and all(may(by, Right.ADMINISTER, at) for at in user.roles)


def require_charge(by: By, user: User) -> None:
    if not is_in_charge_of(by, user):
        raise Forbidden(_("This account has rights beyond your institutions. You can only change its role at yours."))


def with_roles(state: State, roles: Roles) -> State:
    merged = state | {f"role:{at}": str(role) for at, role in roles.items()}
    return {key: value for key, value in merged.items() if key in LABELS or value}


def state_of(user: User) -> State:
    return with_roles({key: getattr(user, key) for key in LABELS}, user.roles)


def _roles(state: State) -> dict[int, str]:
    return {int(key.removeprefix("role:")): role for key, role in state.items() if key.startswith("role:")}


class _Accounts(TrackedKind):
    name, label, model = "account", gettext_lazy("Account"), User
    goes_to_trash = False
    read_right = Right.ADMINISTER

    def load(self, pks: Collection[int]) -> dict[int, State]:
        return {user.pk: state_of(user) for user in User.objects.filter(pk__in=pks)}

    def put(self, log: Log, states: Mapping[int, State]) -> None:
        for pk, state in states.items():
            self.write(log, User.objects.filter(pk=pk).first() or User(pk=pk), state)

    def write(self, log: Log, user: User, state: State) -> User:
        before = None if user._state.adding else state_of(user)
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
        self._record(log, user, before, state_of(user))
        return user

    def remove(self, log: Log, pks: Collection[int]) -> None:
        for user in User.objects.filter(pk__in=pks):
            require_charge(log.by, user)
            if user.last_login or Proposal.objects.filter(author=user).exists():
                raise Refused(_("“%(name)s” has been used. Lock the account instead.") % {"name": user.username})
            self._record(log, user, state_of(user), None)
            user.delete()

    def _record(self, log: Log, user: User, before: State | None, after: State | None) -> None:
        log.record(self.name, [LogEntry(user.pk, user.username, before, after, owner=min(user.roles, default=None))])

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
        require_charge(by, user)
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


def _end_access(user: User) -> None:
    """For good: neither enabling the account nor an undo brings a login or a token back."""
    live = Session.objects.filter(expire_date__gt=timezone.now())
    own = [session.pk for session in live.iterator() if session.get_decoded().get(SESSION_KEY) == str(user.pk)]
    Session.objects.filter(pk__in=among(own)).delete()
    publish(AccessEnded(user))
