"""Builds the manifest of one unit with public files. It is German, like every delivery."""

import logging
from collections.abc import Iterator, Sequence
from html import escape
from typing import Any, TypeAlias

from django.utils import translation

from cataloguing.models import Attachment
from cataloguing.visibility import gate
from cataloguing.visibility.files import PublicFile
from cataloguing.visibility.reading import UnitInContext
from core.errors import Refused
from core.files.playing import playback_of
from core.files.scaling import Size, scaled, within
from core.models import StoredFile
from core.text.folding import clean_line
from core.text.prose import prose_text
from core.vocabularies.rights_statements import RightsStatement
from exports.formats.common import addresses, wording
from exports.formats.common.addresses import web_address
from exports.formats.common.own_copy import in_sequence

logger = logging.getLogger(__name__)

Json: TypeAlias = dict[str, Any]

CONTEXT = "http://iiif.io/api/presentation/3/context.json"
_THUMBNAIL = 300
_SHOWN = ("resource_types", "extent", "places")
_TYPES = {StoredFile.Form.PDF: "Text", StoredFile.Form.SOUND: "Sound", StoredFile.Form.FILM: "Video"}


@translation.override("de")
def manifest_of(unit: UnitInContext, base: str) -> Json:
    files, downloads = unit.public_files, gate.public_downloads(unit.pk)
    statements = list(dict.fromkeys(file.rights for file in files))
    manifest = {
        "@context": CONTEXT,
        "id": addresses.manifest_url(base, unit.identifier),
        "type": "Manifest",
        "label": _german(wording.title_of(unit)),
        "metadata": [_pair(label, texts) for label, texts in _facts(unit) if any(texts)],
        **_rights(unit, statements),
        "provider": [_provider(unit, base)],
        "homepage": [_page(addresses.unit_url(base, unit.identifier), wording.title_of(unit))],
    }
    if contents := unit.get("contents"):
        manifest["summary"] = _german(*(_as_text(prose_text(statement["text"])) for statement in contents))
    if page := next((file for file in files if file.is_page), None):
        manifest["thumbnail"] = [_image(page, within(*page.size, _THUMBNAIL), base)]
    if in_sequence(files):
        mets = {"id": addresses.mets_url(base, unit.identifier), "type": "Dataset", "format": "application/xml"}
        manifest["seeAlso"] = [mets | {"label": _german("METS"), "profile": "http://www.loc.gov/METS/"}]
    if downloads:
        manifest["rendering"] = [_download(one, number, base) for number, one in enumerate(downloads, 1)]
    canvases = list(_canvases(unit, downloads, base, have_own_rights=len(statements) > 1))
    return manifest | {"items": canvases or [_notice(unit, base)]}


def _facts(unit: UnitInContext) -> Iterator[tuple[str, Sequence[str]]]:
    labels = wording.german_labels()
    yield labels["shelfmark"], [unit.shelfmark]
    yield labels["dates"], [wording.date_of(date) for date in unit.get("dates")]
    by_role: dict[str, list[str]] = {}
    for heading, link in unit.links("actors"):
        for role in link.get("roles") or [labels["actors"]]:
            by_role.setdefault(role, []).append(wording.remarked(str(heading), link))
    yield from by_role.items()
    for name in _SHOWN:
        yield labels[name], [wording.text_of(unit, name, statement) for statement in wording.named(unit, name)]
    yield labels["languages"], [wording.language_of(language) for language in unit.get("languages")]
    yield wording.LEVELS["collection"], [wording.title_of(unit.collection) if unit.parent else ""]
    yield labels["holder"], [clean_line(unit.holder.name)]


def _rights(unit: UnitInContext, statements: Sequence[RightsStatement]) -> Json:
    """`rights` takes one statement, and only of Creative Commons or RightsStatements.org. The text names any."""
    credit = [clean_line(unit.institution.name), *(statement.label for statement in statements)]
    rights: Json = {"requiredStatement": _pair("Nachweis und Rechte", credit)}
    if len(statements) == 1 and statements[0].uri:
        rights["rights"] = statements[0].uri
    return rights


def _provider(unit: UnitInContext, base: str) -> Json:
    name, website = clean_line(unit.institution.name), web_address(unit.institution.url)
    address = website if website.startswith("http") else addresses.catalogue_url(base)
    logo = {"id": addresses.logo_url(base, unit.collection.identifier), "type": "Image", "format": "image/png"}
    return {"id": address, "type": "Agent", "label": _german(name), "homepage": [_page(address, name)], "logo": [logo]}


def _canvases(
    unit: UnitInContext, downloads: Sequence[Attachment], base: str, *, have_own_rights: bool
) -> Iterator[Json]:
    """They are numbered as the public sees them, so that no gap tells of an internal page."""
    playable = {one.pk: one.file.checksum for one in downloads if one.file.is_playable}
    bodies = (
        (file, _image(file, scaled(*file.size, 1), base) if file.is_page else _player(file, playable[file.pk], base))
        for file in unit.public_files
        if file.is_page or file.pk in playable
    )
    for number, (file, body) in enumerate(((file, body) for file, body in bodies if body), 1):
        canvas = _canvas(f"{addresses.unit_url(base, unit.identifier)}canvas/{file.pk}", body)
        canvas["label"] = _german(file.caption) if file.caption else {"none": [str(number)]}
        if file.is_page:
            canvas |= {"width": file.width, "height": file.height}
            canvas["thumbnail"] = [_image(file, within(*file.size, _THUMBNAIL), base)]
        else:
            canvas |= {side: body[side] for side in ("duration", "width", "height") if side in body}
        yield canvas | (_rights(unit, [file.rights]) if have_own_rights else {})


def _canvas(address: str, body: Json) -> Json:
    painting = {"id": f"{address}/painting", "type": "Annotation", "motivation": "painting", "target": address}
    page = {"id": f"{address}/annotations", "type": "AnnotationPage", "items": [painting | {"body": body}]}
    return {"id": address, "type": "Canvas", "items": [page]}


def _image(page: PublicFile, size: Size, base: str) -> Json:
    service = {"id": addresses.image_service_url(base, page.pk), "type": "ImageService3", "profile": "level1"}
    image = {"id": addresses.picture_url(base, page.pk, size), "type": "Image", "format": "image/jpeg"}
    return image | {"width": size.width, "height": size.height, "service": [service]}


def _player(file: PublicFile, checksum: str, base: str) -> Json:
    """Nothing if its length is not known, which a canvas needs. It is among the downloads all the same."""
    try:
        playback = playback_of(checksum)
    except (OSError, Refused):
        logger.warning("The file %s cannot be read; verify --files tells more", checksum)
        return {}
    if playback is None:
        return {}
    body = {"id": addresses.original_url(base, file.pk), "format": file.media_type, "duration": playback.seconds}
    sides = {"width": playback.width, "height": playback.height}
    return body | ({"type": "Video", **sides} if playback.width else {"type": "Sound"})


def _notice(unit: UnitInContext, base: str) -> Json:
    """A manifest must have a canvas, even if it has only downloads."""
    text = "Diese Dateien lassen sich nicht anzeigen, aber herunterladen."
    body = {"type": "TextualBody", "format": "text/plain", "language": "de", "value": text}
    canvas = _canvas(f"{addresses.unit_url(base, unit.identifier)}canvas/downloads", body)
    return canvas | {"label": _german(text), "width": 800, "height": 600}


def _download(attachment: Attachment, number: int, base: str) -> Json:
    form = StoredFile.Form(attachment.file.form)
    caption = "" if form is StoredFile.Form.PDF else attachment.label  # that of a page is not that of its PDF
    return {
        "id": addresses.original_url(base, attachment.pk),
        "type": _TYPES.get(form, "Dataset"),
        "label": _german(caption or f"Datei {number} ({form.label})"),
        "format": attachment.file.media_type,
    }


def _page(address: str, label: str) -> Json:
    return {"id": address, "type": "Text", "label": _german(label), "format": "text/html"}


def _pair(label: str, texts: Sequence[str]) -> Json:
    return {"label": _german(label), "value": _german(*map(_as_text, filter(None, texts)))}


def _german(*texts: str) -> Json:
    return {"de": list(texts)}


def _as_text(text: str) -> str:
    """For the places in which viewers read HTML."""
    return f"<span>{escape(text)}</span>" if "<" in text else text
