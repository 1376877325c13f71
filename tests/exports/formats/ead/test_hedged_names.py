"""Names in brackets that have a GND number."""

import pytest
from django.core.management import call_command

from authority.models import Record
from cataloguing.models import Unit
from tests.gnd import WEIMAR

PIECE = """<c level="item"><did><unittitle>{0}</unittitle></did>
    <controlaccess><geogname source="GND" authfilenumber="{1}">{0}</geogname></controlaccess></c>"""


@pytest.mark.parametrize("texts", [("[Weimar]", "Weimar"), ("Weimar", "[Weimar]")])
def test_brackets_stay_with_their_link(institution, tmp_path, texts):
    pieces = "".join(PIECE.format(text, WEIMAR) for text in texts)
    (path := tmp_path / "ead.xml").write_text(
        f"""<ead xmlns="urn:isbn:1-931666-22-9"><eadheader><eadid>x</eadid></eadheader>
        <archdesc level="collection"><did><unittitle>Nachlass</unittitle></did><dsc>{pieces}</dsc></archdesc></ead>"""
    )
    call_command("import_ead", str(path), "--isil", institution.isil)
    found = {text: Unit.objects.get(title=text).description["places"][0].get("as_found") for text in texts}
    assert (Record.objects.get().name, found) == ("Weimar", {"[Weimar]": "[Weimar]", "Weimar": None})
