"""Two installations with one ISIL give the same identifiers to different people."""

import re

import pytest
from lxml import etree

from authority.models import Record, Relation
from authority.operations.edit_record import edit_record
from authority.operations.merge_records import merge_records
from authority.operations.relate_records import add_relation
from core.accounts.rights import SYSTEM
from tests.importing import import_authorities
from tests.makers import described, make_record

N1 = "DE-MUS-000001-N1"


def without_fingerprint(path):
    """As an earlier release wrote it."""
    content, found = re.subn(
        r'(?s)<localControl localType="recordFingerprint">.*?</localControl>', "", path.read_text()
    )
    assert found
    path.write_text(content)
    return path


def states(report):
    return [outcome.state for outcome in report.outcomes]


@pytest.fixture
def own_file(exported, tmp_path):
    def write(record):
        (path := tmp_path / "own.xml").write_bytes(etree.tostring(exported(record.identifier)))
        return path

    return write


@pytest.mark.parametrize(
    ("name", "dates", "has_fingerprint"),
    [("Muster, Otto", None, False), ("Muster, Erna", "1950-2020", False), ("Muster, Erna", None, True)],
)
def test_another_installations_record_is_new_and_reported(elsewhere, own_file, name, dates, has_fingerprint):
    (theirs,) = elsewhere(lambda: [make_record(name, dates=dates, elements=described(occupations="Maler"))])
    ours = make_record("Muster, Erna", dates="1877-1959")
    report = import_authorities([theirs if has_fingerprint else without_fingerprint(theirs)], by=SYSTEM)
    assert (ours.identifier, states(report)) == (N1, ["new"])
    assert report.warnings[:1] == [
        f"Die Datei gibt „{name}“ den Identifikator {N1}, der hier für „Muster, Erna“ steht. Daraus wird ein eigener "
        "Normdatensatz. Sind beide dasselbe, führen Sie sie zusammen."
    ]
    again = import_authorities([theirs, own_file(ours)], by=SYSTEM)
    assert (states(again), again.warnings) == (["unchanged", "unchanged"], [])
    assert Record.objects.get(identifier=N1).description == ours.description


@pytest.mark.parametrize("has_fingerprint", [True, False])
def test_our_own_export_still_updates_after_renaming_and_merging(institution, own_file, has_fingerprint):
    record = make_record("Muster, Erna", dates="1877-1959", elements=described(occupations="Malerin"))
    path = own_file(record)
    edit_record(record, described(name="Beispiel, Ernestine", existence="1878-1960", occupations=[]), by=SYSTEM)
    survivor = merge_records(record, into=make_record("Schwester Maria"), by=SYSTEM)
    report = import_authorities([path if has_fingerprint else without_fingerprint(path)], by=SYSTEM)
    assert (states(report), report.warnings, report.outcomes[0].pk) == (["changed"], [], survivor.pk)
    assert Record.objects.get().description["occupations"] == [{"text": "Malerin"}]


def test_our_export_as_a_template_for_someone_else_is_new(institution, own_file):
    path = own_file(make_record("Muster, Erna"))
    path.write_text(path.read_text().replace("Muster, Erna", "Anders, Otto"))
    assert states(import_authorities([path], by=SYSTEM)) == ["new"]


@pytest.mark.parametrize("has_fingerprint", [True, False])
def test_a_third_installation_keeps_both_apart(elsewhere, has_fingerprint):
    files = [*elsewhere(lambda: [make_record("Muster, Erna")]), *elsewhere(lambda: [make_record("Anders, Otto")])]
    files = files if has_fingerprint else list(map(without_fingerprint, files))
    report = import_authorities(files, by=SYSTEM)
    assert (states(report), len(report.warnings)) == (["new", "new"], 1)
    assert states(import_authorities(files[::-1], by=SYSTEM)) == ["unchanged", "unchanged"]


def test_their_relations_do_not_lead_to_our_records(elsewhere):
    def couple():
        one, other = make_record("Anders, Otto"), make_record("Anders, Ida")
        add_relation(one, "spouse", other, by=SYSTEM)
        return one, other

    otto, ida = elsewhere(couple)
    make_record("Muster, Erna")
    make_record("Muster, Karl")
    import_authorities([otto], by=SYSTEM)
    assert Relation.objects.get().target is None
    import_authorities([ida], by=SYSTEM)
    relation = Relation.objects.get()
    assert {relation.source.name, relation.target.name} == {"Anders, Otto", "Anders, Ida"}


def test_two_files_made_from_one_template_are_two_records(db, eac_file, tmp_path):
    first = eac_file("p1", "Ast, Udo").rename(tmp_path / "first.xml")
    files = [first, eac_file("p1", "Ganz, Anders")]
    report = import_authorities(files, by=SYSTEM)
    assert (states(report), "„Ast, Udo“" in report.warnings[0]) == (["new", "new"], True)
    assert states(import_authorities(files, by=SYSTEM)) == ["unchanged", "unchanged"]
