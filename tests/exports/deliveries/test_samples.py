"""The demo and every sample, as imported, in every target."""

import io
from pathlib import Path

import pytest
from django.core.management import call_command

from cataloguing.models import Unit
from cataloguing.operations.change_units import set_audience
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.load_demo import load_demo
from cataloguing.selection import find_unit
from exports.deliveries import wording
from exports.deliveries.making import check, write_valid
from exports.deliveries.targets import TARGETS
from tests.targets import assert_valid, give_settings, made, source_of

SAMPLES = Path(__file__).resolve().parents[4] / "shared/samples/ead"
NAMES = sorted(str(path.relative_to(SAMPLES)) for path in SAMPLES.glob("*/*.xml")) or ["none"]
SMALL, LARGE = 25, 400
"""Units. To keep this quick, only small samples meet XSD 1.1, and large ones are written as XML alone."""
EXCHANGED = ("ddb", "ddb-tectonics", "marc", "marc-ddb", "cmif")
DOES_NOT_APPLY = {"no_copy", "abroad"}


def imported(path):
    out = io.StringIO()
    call_command("import_ead", path, isil="DE-MUS-000001", stdout=out, stderr=io.StringIO())
    return [find_unit(line) for line in out.getvalue().splitlines()]


def essence(unit):
    """What a Findbuch must carry there and back."""
    terms = {
        (name, str(heading), heading.gnd_id, heading.kind == "body")
        for name in ("actors", "places", "subjects")
        for heading, _link in unit.links(name)
    }
    dates = [wording.date_of(date) for date in unit.get("dates")]
    return unit.depth, unit.shelfmark, wording.title_of(unit), dates, terms


def assert_targets_valid(names, source, shared):
    for name in names:
        errors = {group.rule.name for group in check(TARGETS[name], source) if group.rule.is_error}
        assert errors <= DOES_NOT_APPLY, name
        if not errors:
            assert_valid(name, write_valid(TARGETS[name], source), shared, strictly=len(source.public) <= SMALL)


def assert_findbuch_comes_back(collection, tmp_path):
    before = [essence(unit) for unit in source_of(collection).public]
    (tmp_path / "findbuch.xml").write_bytes(made("ddb", collection))
    delete_units(list(Unit.objects.collections()), by=None)
    (again,) = imported(tmp_path / "findbuch.xml")
    assert [essence(unit) for unit in source_of(again).public] == before


@pytest.mark.parametrize("name", NAMES)
def test_a_sample_is_valid_in_every_target_and_comes_back_from_its_findbuch(name, institution, shared, tmp_path):
    collection = imported(SAMPLES / name)[0]
    set_audience([collection.pk], "external", by=None)
    give_settings()
    source = source_of(collection)
    assert_targets_valid(EXCHANGED, source, shared)
    if len(source.public) <= LARGE:
        assert_targets_valid(["marc-iso2709", "pdf"], source, shared)
        assert_findbuch_comes_back(collection, tmp_path)


def test_the_demo_is_valid_in_every_target_and_passes_the_checker(db, shared, tool, tmp_path):
    collection = load_demo()
    assert_targets_valid(TARGETS, source_of(collection), shared)
    for profile in ("ddb", "ddb-tectonics"):
        (tmp_path / "file.xml").write_bytes(made(profile, collection))
        result = tool("check-ead", tmp_path / "file.xml", "--profile", profile)
        assert result.returncode == 0, result.stdout
    assert_findbuch_comes_back(collection, tmp_path)
