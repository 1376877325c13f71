from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cataloguing.search.by_identifier import find_unit
from core.accounts.rights import SYSTEM
from core.errors import Refused
from core.text.encodings import decode
from exports.formats.documents.kinds import Kind, kind_of
from exports.formats.documents.limits import check_size
from exports.formats.documents.lines import Document
from exports.formats.documents.reading import is_mainly_table, read_document, read_pasted
from exports.imports.documents.corrections import Layout
from exports.imports.documents.importer import DocumentImporter
from exports.imports.documents.structure.proposing import propose
from exports.management.commands import import_table
from exports.models.documents import ListLayout


class Command(import_table.Command):
    """It leaves a document that is mainly a table to `import_table`."""

    help = gettext_lazy("Imports an old finding aid in DOCX, ODT, PDF or plain text below a unit.")

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("file", metavar="FILE", type=Path)
        add("--into", metavar="ID", required=True, help=_("the unit that the entries belong to"))
        self.add_import_arguments(parser, _("of a text file; default: the likeliest"))
        add("--layout", metavar="NAME", help=_("a layout that was kept on the workbench"))
        add("--as-list", action="store_true", help=_("read it line by line even if it is a table"))
        self.add_choices(parser)
        parser.set_defaults(sheet=None, all_sheets=True, sheet_headings=False, header_row=None, mapping=None)

    def handle(self, *args: Any, **options: Any) -> None:
        into, path = find_unit(options["into"]), options["file"]
        layout = _layout_named(options["layout"], into.institution_id) if options["layout"] else None
        document = _read(path, options["encoding"])
        if is_mainly_table(document) and not (options["as_list"] or options["layout"]):
            self.warn(_("The document is mainly a table, and is read as one. To read it line by line, use --as-list."))
            super().handle(*args, **options)
            return
        importer = DocumentImporter(asdict(self.choices_in(options, into)) | {"old_list": 0}, by=SYSTEM)
        self.import_plan(importer, importer.plan_of(document, propose(document, layout), path.name), options)


def _read(path: Path, encoding: str) -> Document:
    check_size(path.stat().st_size)
    content = path.read_bytes()
    if encoding and kind_of(content) is Kind.UNKNOWN:
        return read_pasted(decode(content, encoding).text)
    return read_document(content, path.name)


def _layout_named(name: str, institution_id: int) -> Layout:
    layouts = {kept.name: kept.layout for kept in ListLayout.objects.filter(institution=institution_id)}
    if name not in layouts:
        message = _("No layout has been kept as “%(name)s”. The institution has: %(names)s.")
        raise Refused(message % {"name": name, "names": ", ".join(layouts) or "–"})
    return dict(layouts[name])
