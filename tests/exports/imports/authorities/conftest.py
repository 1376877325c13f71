import io
from functools import cache
from itertools import count
from pathlib import Path

import pytest
from django.core.management import call_command
from django.db import transaction
from lxml import etree

from exports.formats.eac.mapping import SCHEMAS

FILES = Path(__file__).parent / "files"


@cache
def _schema(path):
    return etree.XMLSchema(etree.parse(path))


@pytest.fixture
def run(db):
    def command(*arguments):
        out = io.StringIO()
        call_command(*map(str, arguments), stdout=out, stderr=io.StringIO())
        return out.getvalue()

    return command


@pytest.fixture
def valid(shared):
    """Parses a document, which must satisfy the official schema of its version."""

    def parse(content, version):
        root = etree.fromstring(content)
        _schema(shared / "schemas" / SCHEMAS.get(version, "marc/MARC21slim.xsd")).assertValid(root)
        return root

    return parse


@pytest.fixture
def exported(run, valid):
    return lambda name, version="2010": valid(run("export_eac", name, "--eac-version", version).encode(), version)


@pytest.fixture
def eac_file(tmp_path):
    def write(record_id, name, rest="", agency="DE-Test"):
        path = tmp_path / f"{agency}-{record_id}.xml"
        path.write_text(
            f"""<eac-cpf xmlns="urn:isbn:1-931666-33-4" xmlns:xlink="http://www.w3.org/1999/xlink">
            <control><recordId>{record_id}</recordId>
            <maintenanceAgency><agencyCode>{agency}</agencyCode></maintenanceAgency></control>
            <cpfDescription><identity><entityType>person</entityType><nameEntry><part>{name}</part></nameEntry>
            </identity>{rest}</cpfDescription></eac-cpf>""",
            encoding="utf-8",
        )
        return path

    return write


@pytest.fixture
def elsewhere(institution, exported, tmp_path):
    """The files of the records that `make` gives, from an installation with the same ISIL that then vanishes."""
    serials = count()

    def export(make, version="2010"):
        with transaction.atomic():
            roots = [exported(record.identifier, version) for record in make()]
            transaction.set_rollback(True)
        paths = [tmp_path / f"elsewhere-{next(serials)}.xml" for _root in roots]
        for path, root in zip(paths, roots, strict=True):
            path.write_bytes(etree.tostring(root))
        return paths

    return export
