"""Derived data that a migration has outdated, and that the new release's code therefore makes anew.

A migration must not call that code, which later releases change. It only leaves a mark:

    operations = [migrations.AddField(...), rebuild_afterwards("search")]

The mark goes in the transaction that rebuilds, so an upgrade that is cut short goes on at the next start.
"""

from collections.abc import Callable
from typing import Any

from django.db import migrations, transaction

from core.db.locks import lock_for_writing
from core.models import Counter

_MARK = "outdated:"
_REBUILDERS: dict[str, Callable[[], object]] = {}


def register_rebuilder(name: str, rebuild: Callable[[], object]) -> None:
    """They run in the order of registration."""
    _REBUILDERS[name] = rebuild


def rebuild_afterwards(name: str) -> migrations.RunPython:
    def mark(apps: Any, _editor: Any) -> None:
        apps.get_model("core", "Counter").objects.get_or_create(name=_MARK + name)

    return migrations.RunPython(mark, migrations.RunPython.noop)


def is_anything_outdated() -> bool:
    return Counter.objects.filter(name__in=[_MARK + name for name in _REBUILDERS]).exists()


def rebuild_outdated() -> None:
    for name, rebuild in _REBUILDERS.items():
        with transaction.atomic():
            lock_for_writing()
            removed, _by_model = Counter.objects.filter(name=_MARK + name).delete()
            if removed:
                rebuild()
