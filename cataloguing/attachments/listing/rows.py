"""What the list shows of each entry, on the page and in a spreadsheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from cataloguing.attachments.listing.entries import Entry, units_of
from cataloguing.attachments.rights import usual_statement
from cataloguing.attachments.thumbnails import Thumbnail, thumbnail
from cataloguing.models import Attachment, Unit
from cataloguing.tracked.attachments import ATTACHMENTS
from cataloguing.visibility.closure import NEVER, as_date
from cataloguing.visibility.restrictions import Restriction, RestrictionKind, restrictions_on
from core.db.bulk import chunks
from core.models import Institution
from core.spreadsheets.lists import Columns
from core.vocabularies.rights_statements import statement_at


@dataclass
class Row:
    pages: Entry
    first: Attachment
    unit: Unit
    institution: Institution
    restrictions: Sequence[Restriction]

    @property
    def name(self) -> str:
        return str(self.first) if len(self.pages) == 1 else self.first.name

    @property
    def thumbnail(self) -> Thumbnail | None:
        picture = self.first.picture
        return thumbnail("cataloguing:attachment_image", self.first.pk, picture) if picture else None

    @property
    def format(self) -> str:
        """What the content shows, and only where that tells nothing the name's ending."""
        file = self.first.file
        if file.page_count:
            return file.media_type.partition("/")[2].upper()
        ending = PurePosixPath(self.first.name).suffix[1:9].upper()
        return f"{file.get_form_display()} ({ending})" if ending else file.get_form_display()

    @property
    def caption(self) -> str:
        return self.first.label if len(self.pages) == 1 else ""

    @property
    def statements(self) -> list[str]:
        urls = dict.fromkeys(page.rights for page in self.pages)
        found = (statement_at(url) if url else usual_statement(self.institution) for url in urls)
        return list(dict.fromkeys(statement.label for statement in found))

    @property
    def has_own_statement(self) -> bool:
        return any(page.rights for page in self.pages)

    @property
    def shown(self) -> int:
        return sum(page.is_shown for page in self.pages)

    @property
    def released(self) -> int:
        return sum(page.is_released for page in self.pages)

    @property
    def state(self) -> str:
        if self.shown in (0, len(self.pages)):
            return _("public") if self.shown else _("not public")
        return _("%(count)s of %(total)s pages public") % {"count": self.shown, "total": len(self.pages)}

    @property
    def obstacles(self) -> list[str]:
        """Why the public does not see it, or not all of it."""
        found = []
        if not self.released:
            found.append(_("not released"))
        elif missing := len(self.pages) - self.released:
            found.append(_("%(count)s not released") % {"count": missing})
        for kind, is_inherited in self.restrictions:
            if kind is RestrictionKind.INTERNAL:
                found.append(_("a unit above is internal") if is_inherited else _("the unit is internal"))
        if self.unit.is_closed:
            found.append(_closed_until(self.unit.closed_until))
        return found or ([_("a long change is under way")] if self.shown < self.released else [])


def _closed_until(day: int) -> str:
    if day == NEVER:
        return _("closed, without a known end")
    return _("closed until %(day)s") % {"day": date_format(as_date(day), "SHORT_DATE_FORMAT")}


def rows_of(entries: Sequence[Entry], institution: Institution) -> Iterator[Row]:
    """With a few queries for each thousand. What has just been deleted is left out."""
    for batch in chunks(entries, 1000):
        first = {row.pk: row for row in ATTACHMENTS.rows([entry[0].pk for entry in batch])}
        units = units_of(entry[0] for entry in batch)
        restrictions = restrictions_on(unit.path for unit in units.values())
        for entry in batch:
            if (row := first.get(entry[0].pk)) and (unit := units.get(entry[0].unit)):
                yield Row(entry, row, unit, institution, restrictions[unit.path])


def columns() -> Columns[Row]:
    return [
        (_("Shelfmark"), lambda row: row.unit.shelfmark),
        (_("Title"), lambda row: row.unit.title),
        (_("File name"), lambda row: row.name),
        (_("Caption"), lambda row: row.caption),
        (_("Number of pages"), lambda row: len(row.pages) if row.first.picture else None),
        (_("Format"), lambda row: row.first.file.media_type),
        (_("Size in bytes"), lambda row: row.first.file.size),
        ("SHA-256", lambda row: row.first.file.checksum),
        (_("Rights statement"), lambda row: row.statements),
        (_("In the catalogue"), lambda row: row.state),
        (_("Why not"), lambda row: row.obstacles),
        (_("Identifier"), lambda row: row.unit.identifier),
    ]
