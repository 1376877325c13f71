import getpass
import sys

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.accounts.rights import SYSTEM
from core.errors import Refused
from core.management import base
from core.models import User
from core.operations.accounts import add_account, change_account


class Command(base.Command):
    help = gettext_lazy("Set an account's password and unlock it. The password is asked for, or read from a pipe.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", metavar="NAME")
        parser.add_argument("--new", action="store_true", help=_("make a new account that runs the installation"))

    def handle(self, username: str, new: bool, **_options: object) -> None:
        if new:
            user = add_account(by=SYSTEM, username=username, is_superuser=True, roles={}, password=_ask())
        else:
            user = change_account(_account(username), by=SYSTEM, roles={}, is_active=True, password=_ask())
        self.stdout.write(_("The password of “%(name)s” was set.") % {"name": user.username})


def _account(username: str) -> User:
    if user := User.objects.filter(username__iexact=username).first():
        return user
    names = ", ".join(User.objects.order_by("username").values_list("username", flat=True)[:50]) or "–"
    raise Refused(_("There is no account “%(name)s”. The accounts are: %(names)s") % {"name": username, "names": names})


def _ask() -> str:
    if sys.stdin.isatty():
        password = getpass.getpass(_("Password") + ": ")
        if getpass.getpass(_("Password again") + ": ") != password:
            raise Refused(_("The two passwords differ."))
    else:
        password = sys.stdin.readline().rstrip("\r\n")
    if not password:
        raise Refused(_("No password was given."))
    return password
