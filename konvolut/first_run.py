"""Setting up a new installation, which only someone with access to its machine may do."""

from contextlib import suppress
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _

from authority.gnd import client
from core.accounts.rights import SYSTEM
from core.administration.forms import InstitutionForm
from core.db.locks import lock_for_writing
from core.errors import Refused
from core.models import Role, User
from core.operations.accounts import add_account
from core.operations.institutions import add_institution, change_institution, find_institution
from core.web.http import is_loopback
from konvolut.backup.restoring import Restored, restore_backup

_PROXY_HEADERS = ("forwarded", "via", "x-forwarded-", "x-real-ip", "x-client-ip", "cf-connecting-ip")


def setup_code() -> str:
    """`serve` prints it while there is no account."""
    digits = salted_hmac("setup", "", algorithm="sha256").hexdigest()
    return "-".join(digits[start : start + 4] for start in range(0, 16, 4))


def is_setup_code(text: str) -> bool:
    return constant_time_compare("".join(filter(str.isalnum, text.lower())), setup_code().replace("-", ""))


def is_from_this_machine(request: HttpRequest) -> bool:
    """A proxy on this machine connects from loopback too, so any sign of one counts against the request."""
    has_proxy = (
        bool(settings.KONVOLUT_URL and not is_loopback(settings.KONVOLUT_URL.partition("://")[2]))
        or any(name.lower().startswith(_PROXY_HEADERS) for name in request.headers)
        or request.META.get("SERVER_PROTOCOL") == "HTTP/1.0"  # no browser speaks it, but a bare nginx does
    )
    return not has_proxy and is_loopback(request.META.get("REMOTE_ADDR", "")) and is_loopback(request.get_host())


def directory_entry(isil: str) -> dict[str, str]:
    """What the directory of ISILs says of an institution, as far as it is well-formed. Raises `Unavailable`."""
    found = client.organisation(isil)
    if found is None:
        return {}
    address = f"{found.street}\n{found.postal_code} {found.city}"
    given = {"name": found.name, "url": found.url, "email": found.email, "gnd_id": found.gnd_id, "address": address}
    entry = {}
    for key, value in given.items():
        with suppress(ValidationError):
            entry[key] = InstitutionForm.base_fields[key].clean(value)
    return entry


@transaction.atomic
def set_up(*, institution: dict[str, Any], account: dict[str, Any]) -> User:
    lock_for_writing()
    _require_no_account()
    if known := find_institution(institution["isil"]):  # an import or the demo came first
        news = {key: value for key, value in institution.items() if key == "name" or not getattr(known, key)}
        holder = change_institution(known, by=SYSTEM, **news)
    else:
        holder = add_institution(by=SYSTEM, **institution)
    return add_account(by=SYSTEM, is_superuser=True, roles={holder.pk: Role.ADMINISTRATOR}, **account)


def set_up_from_backup(file: IO[bytes], *, allow_missing: bool) -> Restored:
    """What an import or the demo has put here is backed up and replaced."""
    return restore_backup(file, guard=_require_no_account, allow_missing=allow_missing)


def _require_no_account() -> None:
    if User.objects.exists():
        raise Refused(_("This installation has already been set up."))
