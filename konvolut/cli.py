"""The `konvolut` command."""

import gc
import io
import os
import signal
import sys
from importlib import import_module

from konvolut.environment import PACKAGES, BadSetting

COLLECTOR_THRESHOLDS = (50_000, 20, 50)
"""An import makes millions of objects, and hardly any cycles."""


def main() -> None:
    gc.set_threshold(*COLLECTOR_THRESHOLDS)
    signal.signal(signal.SIGTERM, _end)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # Windows would otherwise choke on a title in Cyrillic
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        import_module(os.environ.setdefault("DJANGO_SETTINGS_MODULE", "konvolut.settings"))
    except BadSetting as error:
        sys.exit(str(error))
    sys.exit(_run(sys.argv[1:]))


def _end(number: int, _frame: object) -> None:
    """By an exception, so that half-written files and imports are taken away."""
    sys.exit(128 + number)


def _run(arguments: list[str]) -> int:
    import django
    from django.core.management import execute_from_command_line, get_commands
    from django.utils.translation import gettext as _

    django.setup()
    gc.freeze()
    name = arguments[0] if arguments else ""
    if arguments in (["--version"], ["version"]):
        from konvolut.release import release

        print(release())
    elif arguments in ([], ["help"], ["--help"], ["-h"]):
        print(_overview())
    elif name in get_commands() or name == "help":
        execute_from_command_line(["konvolut", *arguments])
    else:
        print(_("There is no command “%(name)s”.") % {"name": name}, _overview(), sep="\n\n", file=sys.stderr)
        return 2
    return 0


def _overview() -> str:
    from django.core.management import get_commands, load_command_class
    from django.utils.translation import gettext as _

    ours = sorted((name, app) for name, app in get_commands().items() if app in PACKAGES)
    width = max(len(name) for name, _app in ours)
    lines = [f"  {name:<{width}}  {load_command_class(app, name).help}" for name, app in ours]
    return "\n".join([_("Usage: konvolut COMMAND …  (konvolut COMMAND --help explains one)"), "", *lines])
