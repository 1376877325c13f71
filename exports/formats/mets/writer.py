"""Writes the METS file of one unit with public pages, sound or film."""

from collections.abc import Sequence
from urllib.parse import quote

from cataloguing.description.letter_types import is_letter_type
from cataloguing.visibility import gate
from cataloguing.visibility.files import PublicFile
from cataloguing.visibility.reading import UnitInContext
from core.files.scaling import scaled, within
from core.models import StoredFile
from core.text.folding import clean_line
from core.vocabularies.actor_roles import ADDRESSEES
from exports.formats.common import addresses, wording
from exports.formats.common.addresses import web_address
from exports.formats.common.code_lists import RECORD_TYPES
from exports.formats.common.own_copy import in_sequence
from exports.formats.mets import mods
from exports.formats.xml import XLINK, XSI, Node, add, as_file, new_root

METS, DV = "http://www.loc.gov/METS/", "http://dfg-viewer.de/"
_SCHEMAS = f"http://www.loc.gov/standards/mets/mets.xsd {mods.MODS} {mods.SCHEMA}"
_PAGE_WIDTH, _THUMBNAIL = 1400, 150
_PHOTOGRAPHS = ("foto", "fotos", "fotografie", "photographie")
_STRUCTURES = {"Handschriften": "manuscript", "Bilder": "image", "Karten und Pläne": "map", "Akten": "file"}


def write_mets(unit: UnitInContext, base: str) -> bytes:
    root = new_root(METS, "mets", _SCHEMAS, "mets", mods=mods.MODS, dv=DV, xlink=XLINK, xsi=XSI)
    files = in_sequence(unit.public_files)
    mods.add_mods(_wrapped(root, "dmdSec", "DMD", MDTYPE="MODS"), unit, base)
    administration = _add(root, "amdSec", ID="AMD")
    _add_rights(_wrapped(administration, "rightsMD", "RIGHTS", MDTYPE="OTHER", OTHERMDTYPE="DVRIGHTS"), unit, base)
    _add_links(_wrapped(administration, "digiprovMD", "LINKS", MDTYPE="OTHER", OTHERMDTYPE="DVLINKS"), unit, base)
    section = _add(root, "fileSec")
    groups = _add_files(section, files, base)
    downloads = _add_download(section, unit, files, base)

    logical = {"ID": "LOG", "DMDID": "DMD", "ADMID": "AMD", "TYPE": _structure_of(unit)}
    _add(_add(root, "structMap", TYPE="LOGICAL"), "div", **logical, LABEL=wording.title_of(unit))
    sequence = _add(_add(root, "structMap", TYPE="PHYSICAL"), "div", ID="PHYS", TYPE="physSequence")
    for name in downloads:
        _add(sequence, "fptr", FILEID=name)
    for number, file in enumerate(files, 1):
        place = {"ID": f"PHYS_{file.pk}", "TYPE": "page" if file.is_page else "track", "ORDER": str(number)}
        step = _add(sequence, "div", **place, ORDERLABEL=clean_line(file.caption) or str(number))
        for group in groups:
            _add(step, "fptr", FILEID=f"{group}_{file.pk}")
    links = _add(root, "structLink")
    for target in ("PHYS", *(f"PHYS_{file.pk}" for file in files)):
        _add(links, "smLink", **{f"{{{XLINK}}}from": "LOG", f"{{{XLINK}}}to": target})
    return as_file(root)


def _add_rights(parent: Node, unit: UnitInContext, base: str) -> None:
    """The viewer demands each of the four, so the catalogue stands in for what the institution has not entered."""
    institution, catalogue = unit.institution, addresses.catalogue_url(base)
    statements = {web_address(file.rights.url) for file in unit.public_files}
    values = {
        "owner": clean_line(institution.name),
        "ownerLogo": addresses.logo_url(base, unit.collection.identifier),
        "ownerSiteURL": web_address(institution.url) or catalogue,
        "ownerContact": f"mailto:{quote(institution.email, '@+')}" if institution.email else f"{catalogue}impressum/",
        "license": (len(statements) == 1 and statements.pop()) or "reserved",
    }
    _add_for_viewer(parent, "rights", values)


def _add_links(parent: Node, unit: UnitInContext, base: str) -> None:
    values = {
        "reference": addresses.unit_url(base, unit.identifier),
        "presentation": addresses.viewer_url(base, unit.identifier),
        "iiif": addresses.manifest_url(base, unit.identifier),
    }
    _add_for_viewer(parent, "links", values)


def _add_for_viewer(parent: Node, tag: str, values: dict[str, str]) -> None:
    node = add(parent, f"{{{DV}}}{tag}")
    for name, value in values.items():
        add(node, f"{{{DV}}}{name}", value)


def _add_files(section: Node, files: Sequence[PublicFile], base: str) -> list[str]:
    """Gives the groups, each of which has all these files."""
    default = _add(section, "fileGrp", USE="DEFAULT")
    if not files[0].is_page:
        for file in files:
            _add_file(default, file.pk, file.media_type, addresses.original_url(base, file.pk))
        return ["DEFAULT"]
    thumbnails = _add(section, "fileGrp", USE="THUMBS")
    for page in files:
        width, height = page.size
        sizes = ((default, scaled(width, height, _PAGE_WIDTH / width)), (thumbnails, within(width, height, _THUMBNAIL)))
        for group, size in sizes:
            _add_file(group, page.pk, "image/jpeg", addresses.picture_url(base, page.pk, size))
    return ["DEFAULT", "THUMBS"]


def _add_download(section: Node, unit: UnitInContext, files: Sequence[PublicFile], base: str) -> list[str]:
    """The viewer offers it as the whole work, so it must be a PDF that has all the pages."""
    for attachment in gate.public_downloads(unit.pk):
        if attachment.file.form == StoredFile.Form.PDF and attachment.file.page_count == len(files):
            group = _add(section, "fileGrp", USE="DOWNLOAD")
            _add_file(group, attachment.pk, "application/pdf", addresses.original_url(base, attachment.pk))
            return [f"DOWNLOAD_{attachment.pk}"]
    return []


def _add_file(group: Node, pk: int, media_type: str, url: str) -> None:
    file = _add(group, "file", ID=f"{group.get('USE')}_{pk}", MIMETYPE=media_type)
    _add(file, "FLocat", LOCTYPE="URL", **{f"{{{XLINK}}}href": url})


def _structure_of(unit: UnitInContext) -> str:
    """From the viewer's list of types."""
    if unit.level != "item":
        return "folder"
    kind = next((heading.name.lower() for heading, _link in unit.links("resource_types")), "")
    if is_letter_type(kind) or wording.actors_as(unit, ADDRESSEES):
        return "letter"
    return "photograph" if kind in _PHOTOGRAPHS else _STRUCTURES.get(RECORD_TYPES.get(kind, ""), "document")


def _wrapped(parent: Node, tag: str, name: str, **kind: str) -> Node:
    return _add(_add(_add(parent, tag, ID=name), "mdWrap", MIMETYPE="text/xml", **kind), "xmlData")


def _add(parent: Node, tag: str, **attributes: str) -> Node:
    return add(parent, f"{{{METS}}}{tag}", None, attributes)
