"""The demo and every sample, in and out again in every target, judged by the schemas and the checkers."""

from pathlib import Path

import pytest
from lxml import etree

from authority.models import Record
from cataloguing.operations.load_demo import load_demo
from cataloguing.search.by_identifier import find_unit
from cataloguing.visibility.reading import Edition
from exports.deliveries.pipeline import check, make
from exports.deliveries.targets import TARGETS
from exports.formats.common import wording
from exports.formats.ddb.identification import date_with_kind, unit_dates
from tests.exports.finding_aids import ISIL
from tests.targets import assert_valid, give_settings, source_of, xsd_11

SAMPLES = Path(__file__).resolve().parents[4] / "shared/samples/ead"
NAMES = sorted(str(path.relative_to(SAMPLES)) for path in SAMPLES.glob("*/*.xml")) or ["none"]
SMALL, LARGE = 25, 400
"""Units. To keep this quick, only small samples meet XSD 1.1, and large ones are written as XML alone."""
EXCHANGED = ("ddb", "ddb-tectonics", "marc", "marc-ddb", "cmif")
DOES_NOT_APPLY = {"no_copy", "abroad"}


def public_units(source):
    return list(source.walk(Edition.PUBLIC))


def essence(unit):
    """What a Findbuch must carry there and back."""
    terms = {
        (name, str(heading), heading.gnd_id, heading.kind == "body")
        for name in ("actors", "places", "subjects")
        for heading, _link in unit.links(name)
    }
    dates = list(map(date_with_kind, unit_dates(unit)))
    return unit.depth, unit.shelfmark, wording.title_of(unit), dates, terms


def valid_files(names, source, shared):
    files = {}
    for name in names:
        errors = {group.rule.name for group in check(TARGETS[name], source) if group.rule.is_error}
        assert errors <= DOES_NOT_APPLY, name
        if not errors:
            files[name] = make(TARGETS[name], source)
            assert_valid(name, files[name], shared, strictly=len(public_units(source)) <= SMALL)
    return files


def assert_findbuch_comes_back(ead, findbuch, units):
    with ead.empty_home():
        (again,) = ead.load(findbuch, "--isil", ISIL)
        assert list(map(essence, public_units(source_of(find_unit(again))))) == list(map(essence, units))


def assert_nothing_is_lost(ead, passes, path, delivery, full, gnd_numbers):
    is_kalliopes, is_small = path.parent.name.startswith("kalliope"), path.stat().st_size < 1_000_000
    passes("ead-diff", path, full)
    if is_kalliopes:
        assert gnd_numbers == set(etree.parse(path).xpath("//*[@source='GND']/@authfilenumber"))
        passes("ead-diff", path, delivery, "--public")
    if is_kalliopes or is_small:
        with ead.empty_home():
            (collection,) = ead.load(full)
            assert ead.export(collection, "full").read_bytes() == full.read_bytes()


@pytest.mark.parametrize("name", NAMES)
def test_a_sample_loses_nothing_is_valid_in_every_target_and_comes_back(name, ead, passes, shared):
    """One long journey, because importing is what takes the time."""
    with ead.empty_home():
        collection = ead.load(SAMPLES / name, "--isil", ISIL)[0]
        delivery, full = ead.export(collection), ead.export(collection, "full")
        gnd_numbers = set(Record.objects.exclude(gnd_id=None).values_list("gnd_id", flat=True))
        give_settings()
        source = source_of(find_unit(collection))
        units = public_units(source)
        is_large = len(units) > LARGE
        files = valid_files(EXCHANGED if is_large else (*EXCHANGED, "marc-iso2709", "pdf"), source, shared)
    passes("check-ead", delivery, "--strict")
    if "Tektonik" not in name:
        assert_nothing_is_lost(ead, passes, SAMPLES / name, delivery, full, gnd_numbers)
    if not is_large:
        assert_findbuch_comes_back(ead, files["ddb"], units)


def test_the_demo_is_valid_in_every_target_and_passes_the_checker(ead, passes, shared, monkeypatch):
    with ead.empty_home():
        source = source_of(load_demo())
        units = public_units(source)
        files = valid_files(TARGETS, source, shared)
    assert files.keys() == TARGETS.keys()
    passes("check-ead", ead.file(files["kalliope"]), "--strict")
    monkeypatch.setattr("xmlschema.XMLSchema11", lambda path, **_options: xsd_11(Path(path)))  # slow to compile again
    for profile in ("ddb", "ddb-tectonics"):
        passes("check-ead", ead.file(files[profile]), "--profile", profile)
    assert_findbuch_comes_back(ead, files["ddb"], units)
