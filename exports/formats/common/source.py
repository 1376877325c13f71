"""Reads the branch, institution or site that a file is made from, once for check and writer alike."""

import gc
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

from cataloguing.models import Unit
from cataloguing.visibility.reading import Edition, UnitInContext, describe, describe_one, walk
from core.models import Institution
from exports.formats.common.addresses import public_address

T = TypeVar("T")


@contextmanager
def _without_collector() -> Iterator[None]:
    """Reading makes millions of objects and no cycles; looking for cycles meanwhile only costs time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@dataclass
class Source:
    top: Unit | None = None
    institution: Institution | None = None
    base_url: str = field(default_factory=public_address)
    _read: dict[Edition, list[UnitInContext]] = field(default_factory=dict, init=False, repr=False)
    _found: dict[object, list[Any]] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(cls, top: Unit, base_url: str | None = None) -> "Source":
        return cls(top, top.institution, public_address() if base_url is None else base_url)

    @property
    def public(self) -> list[UnitInContext]:
        return self.units(Edition.PUBLIC)

    @property
    def full(self) -> list[UnitInContext]:
        return self.units(Edition.FULL)

    @cached_property
    def collections(self) -> list[UnitInContext]:
        """The institution's public collections, in their order."""
        roots = Unit.objects.collections().filter(institution=self.institution).in_order()
        return describe(roots.values_list("pk", flat=True), Edition.PUBLIC)

    def units(self, edition: Edition) -> list[UnitInContext]:
        """The branch in the order of a finding aid; empty if its top does not exist in this edition."""
        if edition not in self._read:
            with _without_collector():
                self._read[edition] = list(walk(self.top, edition)) if self.top else []
        return self._read[edition]

    def stream(self, edition: Edition) -> Iterable[UnitInContext]:
        """Unit by unit and with little memory, unless the branch has been read already."""
        if self.top is None or edition in self._read:
            return self.units(edition)
        return walk(self.top, edition)

    def first(self, edition: Edition) -> UnitInContext | None:
        """The top of the branch, if it exists in this edition."""
        if self.top is None or edition in self._read:
            return next(iter(self.units(edition)), None)
        return describe_one(self.top, edition)

    def once(self, look: Callable[[Sequence[UnitInContext]], Iterable[T]]) -> list[T]:
        """What `look` finds in the public units. Many targets ask the same."""
        if look not in self._found:
            self._found[look] = list(look(self.public))
        return self._found[look]
