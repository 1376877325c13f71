"""The files that a dialog is about, with the figures that it states before anything is changed."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from django.utils.formats import number_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from cataloguing.attachments.copyright import Summary, Verdict, advice_on
from cataloguing.attachments.listing.entries import Listing, Page, by_file, units_of
from cataloguing.attachments.rights import usual_statement
from cataloguing.models import Unit
from cataloguing.visibility import gate
from core.accounts.rights import By
from core.db.bulk import among
from core.errors import Refused
from core.files.libraries import Unreadable
from core.files.originals import LostOriginal, on_disk
from core.files.pages import pdf_properties
from core.models import StoredFile
from core.text.checksums import json_checksum
from core.text.folding import clean_line
from core.vocabularies.rights_statements import FREE, LICENSED, RightsStatement, statement_at

_MOST_PDFS_READ = 10


class Withheld(NamedTuple):
    """The numbers of files that a release does not bring before the public, each counted once."""

    closed: int
    internal: int


class Properties(NamedTuple):
    """What a PDF says of itself."""

    name: str
    title: str
    author: str


class Choice:
    def __init__(self, listing: Listing, by: By) -> None:
        self.listing, self.by, self.pages = listing, by, listing.chosen()
        if not self.pages:
            raise Refused(_("No file is chosen. Tick some, or load the list again if they have just been changed."))
        self.pks = [page.pk for page in self.pages]
        self.files = by_file(self.pages)

    @property
    def seal(self) -> str:
        """Tells whether these are still the files that the dialog has shown."""
        return json_checksum([tuple(page) for page in self.pages])

    @cached_property
    def units(self) -> dict[int, Unit]:
        return units_of(self.pages)

    @cached_property
    def advice(self) -> Summary:
        return advice_on(list(self.units.values()), self.by)

    @property
    def reach(self) -> str:
        """Such as “3 files with 12 pages, in 2 units”."""
        files, pages, units = len(self.files), len(self.pages), len(self.units)
        what = ngettext("%(count)s file", "%(count)s files", files) % {"count": _figure(files)}
        if files == 1:
            what = self.pages[0].name
        if any(len(chosen) < chosen[0].pages_of_file for chosen in self.files):
            part = ngettext("%(count)s page of %(files)s", "%(count)s pages of %(files)s", pages)
            what = part % {"files": what, "count": _figure(pages)}
        elif pages > files:
            what = _("%(files)s with %(count)s pages") % {"files": what, "count": _figure(pages)}
        if units > 1:
            return _("%(files)s, in %(count)s units") % {"files": what, "count": _figure(units)}
        return _("%(files)s, in “%(unit)s”") % {"files": what, "unit": self.units[self.pages[0].unit]}

    @property
    def released(self) -> int:
        return self._files_with(lambda page: page.is_released)

    @property
    def shown(self) -> int:
        return self._files_with(lambda page: page.is_shown)

    @cached_property
    def withheld(self) -> Withheld:
        closed = {pk for pk, unit in self.units.items() if unit.is_closed}
        internal = {pk for pk, unit in self.units.items() if not gate.is_public(unit.hidden_until)} - closed
        units = [pages[0].unit for pages in self.files]
        return Withheld(sum(pk in closed for pk in units), sum(pk in internal for pk in units))

    @property
    def open_at_once(self) -> int:
        return len(self.files) - sum(self.withheld)

    @cached_property
    def statements(self) -> dict[str, RightsStatement]:
        """Those that count now, by the address that the pages have."""
        usual = usual_statement(self.listing.top.institution)
        return {url: statement_at(url) if url else usual for url in dict.fromkeys(page.rights for page in self.pages)}

    @property
    def marked_as_free(self) -> int:
        """The files that are protected, though their statement says that anyone may use them."""
        free = {url for url, one in self.statements.items() if one in FREE or (not url and one in LICENSED)}
        verdicts = self.advice.verdicts
        return self._files_with(lambda page: page.rights in free and verdicts[page.unit] is Verdict.PROTECTED)

    @cached_property
    def downloads(self) -> list[tuple[StoredFile, str]]:
        """The files that the public would get as they came, each with its name."""
        names = {page.file: page.name for page in self.pages}
        files = StoredFile.objects.filter(pk__in=among(names)).exclude(form=StoredFile.Form.IMAGE).order_by("pk")
        return [(file, names[file.pk]) for file in files]

    @property
    def pdf_properties(self) -> list[Properties]:
        """Of the first PDFs, those that have a title or an author."""
        found = (_properties_of(file, name) for file, name in self._pdfs[:_MOST_PDFS_READ])
        return [one for one in found if one.title or one.author]

    @property
    def unread_pdfs(self) -> int:
        return len(self._pdfs[_MOST_PDFS_READ:])

    @property
    def _pdfs(self) -> list[tuple[StoredFile, str]]:
        return [(file, name) for file, name in self.downloads if file.form == StoredFile.Form.PDF]

    def _files_with(self, test: Callable[[Page], bool]) -> int:
        return sum(any(map(test, pages)) for pages in self.files)


def _properties_of(file: StoredFile, name: str) -> Properties:
    try:
        with on_disk(file) as path:
            stated = pdf_properties(path)
    except (LostOriginal, Unreadable):
        stated = {}
    return Properties(name, *(clean_line(stated.get(key, "")) for key in ("Title", "Author")))


def _figure(number: int) -> str:
    return number_format(number, force_grouping=True)
