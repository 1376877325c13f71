"""The list of all imports."""

from exports.imports.authorities.importer import AuthorityImporter
from exports.imports.documents.importer import DocumentImporter
from exports.imports.ead.importer import EadImporter
from exports.imports.name_lists.importer import NameListImporter
from exports.imports.plan import Importer
from exports.imports.tables.importer import TableImporter

IMPORTERS: dict[str, type[Importer]] = {
    importer.name: importer
    for importer in (EadImporter, TableImporter, AuthorityImporter, NameListImporter, DocumentImporter)
}
