"""Gives stored files to units."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from django.utils.translation import gettext_noop

from cataloguing.attachments.intake.repeats import Repeats
from cataloguing.attachments.order import positions_at_end
from cataloguing.models import Attachment, Unit
from cataloguing.store.units import load_units, reloaded
from cataloguing.tracked.attachments import ATTACHMENTS
from core.accounts.rights import By, Right
from core.db.bulk import among
from core.history.recording import changing
from core.models import Picture, StoredFile
from core.text.folding import clean_line


class NamedFile(NamedTuple):
    file: StoredFile
    name: str


def attach_files(
    top: Unit, files: Mapping[Unit, Sequence[NamedFile]], *, by: By, is_public: bool = False, rights: str = ""
) -> list[Attachment]:
    """Put each file's pages behind those that its unit has. The change set is named after `top`."""
    with changing(by, gettext_noop("Files attached"), Right.DESCRIBE, top.institution_id, str(top)) as log:
        present = load_units(unit.pk for unit in files)
        pictures = _pictures_of([named.file for of_unit in files.values() for named in of_unit])
        positions, rows = positions_at_end(present), []
        for unit, of_unit in files.items():
            unit = present.get(unit.pk) or reloaded(unit)
            for file, name in of_unit:
                for picture in pictures.get(file.pk) or [None]:
                    row = Attachment(unit=unit, position=next(positions[unit.pk]), file=file, picture=picture)
                    row.name, row.is_public, row.rights = clean_line(name), is_public, rights
                    rows.append(row)
        ATTACHMENTS.save(log, *rows)
    return rows


def attach_new_files(
    top: Unit, files: Mapping[Unit, Sequence[NamedFile]], *, by: By, is_public: bool = False
) -> list[Attachment]:
    """As `attach_files`, but no unit gets a file that it has already."""
    with changing(by, gettext_noop("Files attached"), Right.DESCRIBE, top.institution_id, str(top)):
        repeats = Repeats({named.file.checksum for of_unit in files.values() for named in of_unit})
        new = {
            unit: [named for named in of_unit if repeats.takes(unit.pk, named.file.checksum, named.name)]
            for unit, of_unit in files.items()
        }
        return attach_files(top, new, by=by, is_public=is_public)


def _pictures_of(files: Sequence[StoredFile]) -> dict[int, list[Picture | None]]:
    pictures: dict[int, list[Picture | None]] = {}
    for picture in Picture.objects.filter(file__in=among({file.pk for file in files})).order_by("number"):
        pictures.setdefault(picture.file_id, []).append(picture)
    return pictures
