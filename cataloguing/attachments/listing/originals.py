"""Sends the originals of many files as one ZIP, which is written while it is sent."""

import zipfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePosixPath

from django.http import StreamingHttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from cataloguing.attachments.listing.entries import Page, by_file, units_of
from cataloguing.models import Unit
from core.db.bulk import among
from core.files.originals import LostOriginal, open_original
from core.models import StoredFile
from core.web.http import safe_file_name
from core.web.streaming import Outlet

_PIECE = 1024**2
_CHECKSUMS = "SHA256SUMS.txt"


def zip_response(top: Unit, pages: Sequence[Page]) -> StreamingHttpResponse:
    """Each unit has a folder. A file is whole, even if only some of its pages are chosen."""
    list_of_lost = _("Missing or damaged originals") + ".txt"
    response = StreamingHttpResponse(_zipped(list(_named(pages)), list_of_lost), content_type="application/zip")
    response["Content-Disposition"] = content_disposition_header(True, f"{_folder_of(top)}.zip") or ""
    return response


def _folder_of(unit: Unit) -> str:
    return safe_file_name(unit.shelfmark or unit.identifier)


def _named(pages: Sequence[Page]) -> Iterator[tuple[str, StoredFile]]:
    units, taken = units_of(pages), set()
    files = {file.pk: file for file in StoredFile.objects.filter(pk__in=among({page.file for page in pages}))}
    for page in (entry[0] for entry in by_file(pages) if entry[0].unit in units):
        path = PurePosixPath(_folder_of(units[page.unit]), safe_file_name(page.name))
        while str(path).casefold() in taken:
            path = path.with_stem(f"{path.stem} ({page.pk})")
        taken.add(str(path).casefold())
        yield str(path), files[page.file]


def _zipped(files: Sequence[tuple[str, StoredFile]], list_of_lost: str) -> Iterable[bytes]:
    """A refusal would only cut the download off, so an original that is lost is named in the ZIP."""
    checksums, lost = [], []
    outlet, now = Outlet(), timezone.localtime().timetuple()[:6]
    with zipfile.ZipFile(outlet, "w") as archive:
        for name, file in files:
            try:
                original = open_original(file)
            except LostOriginal:
                lost.append(f"{name}\n")
                continue
            checksums.append(f"{file.checksum}  {name}\n")
            member = zipfile.ZipInfo(name, now)
            member.file_size = file.size  # from which it decides on ZIP64
            with original, archive.open(member, "w") as target:
                while piece := original.read(_PIECE):
                    target.write(piece)
                    yield outlet.take()
        archive.writestr(_CHECKSUMS, "".join(checksums))
        if lost:
            archive.writestr(list_of_lost, "".join(lost))
    yield outlet.take()
