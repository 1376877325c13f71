"""A unit's own public pages and files as a delivery tells of them: a few lasting links, however many there are."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from cataloguing.visibility.files import PublicFile
from cataloguing.visibility.reading import UnitInContext
from core.files.scaling import Size, scaled
from core.models import StoredFile
from exports.formats.common import addresses
from exports.formats.common.addresses import web_address

SMALLEST_PREVIEW = Size(800, 600)
"""The DDB takes no smaller one."""
PAGE = "page"
_USUAL_PREVIEW = 1200
_COUNTED = {
    PAGE: ("Seite", "Seiten"),
    StoredFile.Form.SOUND.value: ("Tonaufnahme", "Tonaufnahmen"),
    StoredFile.Form.FILM.value: ("Film", "Filme"),
    StoredFile.Form.OTHER.value: ("Datei", "Dateien"),
}


class Link(NamedTuple):
    kind: str
    url: str
    media_type: str


class OwnCopy(NamedTuple):
    """Fingerprints and datestamps are made of all its fields, so it holds nothing that a file does not show."""

    viewer: str
    preview: str
    has_large_preview: bool
    manifest: str
    mets: str
    counts: dict[str, int]
    """Of its pages, and of its other files by form."""
    rights: list[str]

    @property
    def text(self) -> str:
        return ", ".join(map(self.counted, self.counts))

    def counted(self, form: str) -> str:
        return f"{self.counts[form]} {_COUNTED[form][self.counts[form] > 1]}"

    @property
    def further_links(self) -> list[Link]:
        links = (
            Link("Vorschaubild", self.preview, "image/jpeg"),
            Link("IIIF-Manifest", self.manifest, "application/ld+json"),
            Link("METS", self.mets, "application/xml"),
        )
        return [link for link in links if link.url]


def own_copy_of(unit: UnitInContext, base: str) -> OwnCopy | None:
    """Nothing without public files, or without a public address."""
    if not (base and (files := unit.public_files)):
        return None
    counts = Counter(PAGE if file.is_page else file.form for file in files)
    page = preview_page(files)
    return OwnCopy(
        addresses.viewer_url(base, unit.identifier),
        addresses.picture_url(base, page.pk, preview_size(page)) if page else "",
        page is not None and _is_large(page),
        addresses.manifest_url(base, unit.identifier),
        addresses.mets_url(base, unit.identifier) if in_sequence(files) else "",
        {form: counts[form] for form in _COUNTED if form in counts},
        list(filter(None, map(web_address, dict.fromkeys(file.rights.url for file in files)))),
    )


def summary_of(unit: UnitInContext) -> list[object]:
    """For checksums, whatever the site's address. It is empty without files, so that those stored before still hold."""
    return list(own_copy_of(unit, "/") or ())


def in_sequence(files: Sequence[PublicFile]) -> list[PublicFile]:
    """What the DFG-Viewer steps through: the pages, or else the sound recordings and films."""
    playable = (StoredFile.Form.SOUND, StoredFile.Form.FILM)
    return [file for file in files if file.is_page] or [file for file in files if file.form in playable]


def preview_page(files: Sequence[PublicFile]) -> PublicFile | None:
    """The first that is large enough, or else the first."""
    pages = [file for file in files if file.is_page]
    return next(filter(_is_large, pages), pages[0] if pages else None)


def preview_size(page: PublicFile) -> Size:
    width, height = page.size
    factors = (_USUAL_PREVIEW / max(width, height), SMALLEST_PREVIEW.width / width, SMALLEST_PREVIEW.height / height)
    return scaled(width, height, max(factors))


def _is_large(page: PublicFile) -> bool:
    size = preview_size(page)
    return size.width >= SMALLEST_PREVIEW.width and size.height >= SMALLEST_PREVIEW.height
