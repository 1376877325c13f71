from collections import Counter
from io import StringIO

from django.core.management import call_command

from authority.models import Record
from cataloguing.description.elements import ELEMENTS
from cataloguing.models import Attachment, Unit
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.load_demo import load_demo
from cataloguing.visibility import gate
from core.accounts.rights import SYSTEM
from core.db.projections import find_damage


def run(*arguments):
    call_command(*map(str, arguments), stdout=(output := StringIO()), stderr=StringIO())
    return output.getvalue()


def test_the_demo_shows_every_element_and_is_loaded_once(db):
    identifier = run("load_demo").strip()
    used = {name for unit in Unit.objects.all() for name in unit.description}
    assert used == {name for name, element in ELEMENTS.items() if not element.read_only}
    sizes = (Unit.objects.count(), Record.objects.count())
    assert run("load_demo").strip() == identifier
    delete_units([Unit.objects.get(identifier=identifier)], by=SYSTEM)
    assert "fiktiv" in load_demo().title
    assert (Unit.objects.count(), Record.objects.count()) == sizes
    assert find_damage() == []


def test_the_demo_has_released_scans_an_internal_one_and_a_pile(db):
    load_demo()
    internal = Attachment.objects.exclude(pk__in=gate.public_attachments())
    assert gate.public_attachments().count() == 3
    assert Counter(internal.values_list("unit__level", flat=True)) == {"item": 1, "file": 3}


def test_the_demo_can_be_delivered(db, tool, tmp_path):
    identifier = load_demo().identifier
    for profile in ("kalliope", "ddb"):
        run("export_ead", identifier, "--profile", profile, "-o", file := tmp_path / f"{profile}.xml")
        checked = tool("check-ead", file, "--profile", profile)
        assert checked.returncode == 0, checked.stdout
        assert "Stillwasser" not in file.read_text(encoding="utf-8")
    assert run("export_cmif", identifier).count("<correspDesc") >= 13
