"""The files of a unit or a branch as a list, and the part of it that a request has chosen."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from django.db import models
from django.http import QueryDict
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cataloguing.models import Attachment, Unit
from cataloguing.visibility import gate
from core.db.bulk import among
from core.web.http import whole_number

_PARAMETERS = ("zweig", "einzeln", "datei", "nur", "seite")


class Page(NamedTuple):
    """An attachment, as far as a long list needs it."""

    pk: int
    unit: int
    file: int
    name: str
    pages_of_file: int
    is_released: bool
    rights: str
    is_shown: bool
    """The gate passes it."""


Entry: TypeAlias = Sequence[Page]
"""A row of the list: the pages that one file has in one unit, or a single one. It goes by the key of the first."""


class Only(models.TextChoices):
    ALL = "", _("All files")
    SHOWN = "oeffentlich", _("Seen by the public")
    INTERNAL = "intern", _("Not released")
    WITHHELD = "verborgen", _("Released, but not seen")

    def fits(self, page: Page) -> bool:
        state = Only.SHOWN if page.is_shown else Only.WITHHELD if page.is_released else Only.INTERNAL
        return self in (Only.ALL, state)


class Switch(NamedTuple):
    label: StrOrPromise
    query: str
    is_on: bool


class Listing:
    """`top` is a unit that the user may read."""

    def __init__(self, top: Unit, parameters: QueryDict) -> None:
        self.top, self.parameters = top, parameters
        self.is_branch = parameters.get("zweig") == "1"
        self.file = whole_number(parameters.get("datei"))
        """The one file whose pages are listed, if any."""
        self.is_singly = bool(parameters.get("einzeln") or self.file)
        self.only = Only(only) if (only := parameters.get("nur", "")) in Only.values else Only.ALL

    @property
    def kept(self) -> dict[str, str]:
        """The parameters that give this list again."""
        return {name: value for name in _PARAMETERS if (value := self.parameters.get(name))}

    @property
    def query(self) -> str:
        return urlencode(self.kept)

    def filters(self) -> list[Switch]:
        return [Switch(only.label, self._changed(nur=only.value), only is self.only) for only in Only]

    def switches(self) -> Iterator[Switch]:
        if self.file:
            yield Switch(_("Only the pages of one file"), self._changed(datei=""), True)
        else:
            yield Switch(_("Pages singly"), self._changed(einzeln="" if self.is_singly else "1"), self.is_singly)
        if self.is_branch or self.top.children.exists():
            yield Switch(_("With all units below"), self._changed(zweig="0" if self.is_branch else "1"), self.is_branch)

    def _changed(self, **parameters: str) -> str:
        return urlencode({name: value for name, value in (self.kept | parameters).items() if value and name != "seite"})

    @cached_property
    def entries(self) -> list[Entry]:
        """In the order of the finding aid."""
        units = Unit.objects.all().document_order(self.top) if self.is_branch else [self.top.pk]
        wanted = models.Q(unit__in=among(units)) & (models.Q(file=self.file) if self.file else models.Q())
        shown = set(gate.public_attachments().filter(wanted).values_list("pk", flat=True))
        rows = Attachment.objects.filter(wanted).order_by("position", "pk")
        values = rows.values_list("pk", "unit", "file", "name", "file__page_count", "is_public", "rights")
        places = {pk: place for place, pk in enumerate(units)}
        pages = filter(self.only.fits, (Page(*row, row[0] in shown) for row in values))
        ordered = sorted(pages, key=lambda page: places[page.unit])
        return [[page] for page in ordered] if self.is_singly else by_file(ordered)

    def chosen(self) -> list[Page]:
        """The pages of the ticked entries, or of all."""
        ticked = set(map(whole_number, self.parameters.getlist("wahl")))
        entries = self.entries if self.parameters.get("alle") else (e for e in self.entries if e[0].pk in ticked)
        return [page for entry in entries for page in entry]


def by_file(pages: Iterable[Page]) -> list[Entry]:
    files = defaultdict(list)
    for page in pages:
        files[page.unit, page.file, page.name].append(page)
    return list(files.values())


def units_of(pages: Iterable[Page]) -> dict[int, Unit]:
    """In the order of the pages."""
    pks = dict.fromkeys(page.unit for page in pages)
    found = {unit.pk: unit for unit in Unit.stored.filter(pk__in=among(pks)).defer("description")}
    return {pk: found[pk] for pk in pks if pk in found}
