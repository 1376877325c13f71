"""Opens a DOCX or ODT file."""

import io
from zipfile import ZipFile

from exports.formats.documents.limits import damaged, protected
from exports.formats.documents.word_processing.blocks import Body
from exports.formats.documents.word_processing.docx import read_docx
from exports.formats.documents.word_processing.odt import read_odt
from exports.formats.documents.word_processing.package import BROKEN_ARCHIVE, Package


def read_body(content: bytes) -> Body:
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            package = Package(archive)
            manifest = package.root("META-INF/manifest.xml")
            if manifest is not None and manifest.find(".//{*}encryption-data") is not None:
                raise protected()
            return read_odt(package) if "content.xml" in package else read_docx(package)
    except BROKEN_ARCHIVE as error:
        raise damaged() from error
