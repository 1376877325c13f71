import io

import pytest
from django.core.management import CommandError, call_command

from core.models import Institution
from exports.models.deliveries import Delivery
from tests.makers import link, make_record, make_unit
from tests.targets import assert_valid, give_settings

pytestmark = pytest.mark.database


def run(*arguments):
    out = io.StringIO()
    call_command(*map(str, arguments), stdout=out, stderr=io.StringIO())
    return out.getvalue()


def test_each_command_writes_a_valid_file_without_a_public_address(collection, shared, tmp_path, settings):
    settings.KONVOLUT_SCHEMAS = str(shared / "schemas")
    give_settings()
    writer = link(make_record("Kubin, Alfred", gnd_id="118567365"), "Verfasser")
    make_unit(collection, "Brief an Piper", actors=[writer], digital_copies=[{"url": "https://example.org/1"}])
    for target, file, *arguments in [
        ("ddb", "a.xml", "export_ead", "NL 1", "--profile", "ddb"),
        ("ddb-tectonics", "b.xml", "export_tectonics"),
        ("marc", "c.xml", "export_marc", "NL 1"),
        ("marc-iso2709", "d.mrc", "export_marc", "NL 1"),
        ("marc-ddb", "e.xml", "export_marc", "NL 1", "--flavour", "ddb"),
        ("cmif", "f.xml", "export_cmif", collection.identifier),
        ("beacon", "g.txt", "export_beacon"),
        ("pdf", "h.pdf", "export_pdf", "NL 1"),
        ("box-labels", "i.pdf", "export_pdf", "NL 1", "--labels", "boxes", "--keep"),
    ]:
        assert run(*arguments, "-o", tmp_path / file) == ""
        assert_valid(target, (tmp_path / file).read_bytes(), shared)
    assert (tmp_path / "d.mrc").read_bytes()[:5].isdigit()
    assert run("export_beacon").endswith("\n\n118567365|1\n")
    assert Delivery.objects.get().path.read_bytes() == (tmp_path / "i.pdf").read_bytes()


def test_an_error_refuses_the_file_and_leaves_none(collection, tmp_path):
    with pytest.raises(CommandError, match="Digitalisat"):
        run("export_marc", "NL 1", "--flavour", "ddb", "-o", tmp_path / "marc.xml")
    assert not list(tmp_path.iterdir())


def test_an_archive_abroad_is_told_why_it_can_have_no_tektonik(collection):
    Institution.objects.create(isil="AT-OeNB", name="Anderswo", sector="Sonstige", state="Berlin")
    with pytest.raises(CommandError, match=r"außerhalb Deutschlands.*Bundesländer"):
        run("export_tectonics", "--isil", "AT-OeNB")


def test_check_delivery_names_unit_element_and_remedy_and_fails_only_on_errors(collection):
    unit = make_unit(collection, "Skizze", "file", notes=[{"text": "vertraulich", "internal": True}])
    make_unit(collection, "Krankenakte", audience="internal")
    report = run("check_delivery", "NL 1")
    assert "EAD für Kalliope: bereit" in report
    assert f"lassen Sie die fehlenden vergeben.\n  {unit.identifier} Skizze · D-1 Signatur" in report
    assert "Krankenakte" in report.partition("Als intern zurückgehalten:")[2]
    out = io.StringIO()
    with pytest.raises(CommandError, match="Nicht bereit"):
        call_command("check_delivery", "NL 1", profile="ddb", stdout=out)
    assert "Fehler: Die DDB braucht die Sparte" in out.getvalue()
    assert "(set_institution --sector)" in out.getvalue()
