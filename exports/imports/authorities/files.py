"""Reads the records in the user's files: EAC-CPF, MARCXML, ISO 2709, or ZIPs of XML files."""

import io
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from django.utils.translation import gettext as _

from core.errors import Refused
from core.jobs import Progress, no_progress
from core.text.shortening import some_lines
from exports.formats.common_authority.incoming import Incoming
from exports.formats.common_authority.roles import RoleWords
from exports.formats.eac.reading.document import read_eac
from exports.formats.marc_authority.reading import read_record
from exports.formats.marc_authority.syntax import binary_records, xml_records
from exports.formats.xml import local_name
from exports.formats.xml.reading import LARGEST_TREE, XmlSource, check_size
from exports.imports.ead.files import XmlFile, files_in

_SHEETS = (".csv", ".tsv", ".xlsx", ".xls", ".ods")
_ISO_2709 = re.compile(rb"\s*\d{5}[a-z]{2}")
_FAULTS_NAMED = 20


def read_files(
    paths: Sequence[Path], progress: Progress = no_progress, encoding: str = ""
) -> tuple[list[Incoming], list[str]]:
    """The records and the warnings. Refuses all if one file cannot be read, and names each such file."""
    words, records, warnings, faults = RoleWords(), list[Incoming](), list[str](), []
    for path in paths:
        try:
            if path.suffix.lower() in _SHEETS:
                raise Refused(_("This is a spreadsheet. Import it as a list of names."))
            with files_in(path) as files:
                for done, file in enumerate(files):
                    progress(done, len(files), file.name)
                    warnings += filter(None, [file.remark])
                    try:
                        records += _records_in(file, words, encoding, warnings)
                    except Refused as refusal:
                        faults.append(f"{file.name}: {refusal}")
        except Refused as refusal:
            faults.append(f"{path.name}: {refusal}")
    if faults:
        raise Refused("\n".join([*some_lines(faults, _FAULTS_NAMED), _("No record was imported.")]))
    return records, warnings


def _records_in(file: XmlFile, words: RoleWords, encoding: str, warnings: list[str]) -> Iterator[Incoming]:
    check_size(file.size, LARGEST_TREE)
    with file.open() as content:
        data = content.read()
    if _ISO_2709.match(data) or (file.name.lower().endswith(".mrc") and b"<" not in data[:8]):
        yield from (read_record(record, words) for record in binary_records(data))
        return
    source = XmlSource(io.BytesIO(data), encoding=encoding)
    root = source.parse()
    if source.has_notable_encoding:
        taken = _("The file was read as %(encoding)s.") % {"encoding": source.encoding_label}
        warnings.append(f"{file.name}: {taken} {_('If letters look wrong, choose another encoding.')}")
    if not (records := read_eac(root, words) or [read_record(record, words) for record in xml_records(root)]):
        message = _("The file holds neither EAC-CPF nor MARC authority records: it starts with <%(element)s>.")
        raise Refused(message % {"element": local_name(root)})
    yield from records
