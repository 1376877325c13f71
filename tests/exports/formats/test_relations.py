"""Relations between units in each format, and on their way back."""

import io
from types import SimpleNamespace

import pytest
from django.core.management import call_command

from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from core.models import ChangeSet, Institution
from exports.formats.ead.reading.document import read_finding_aids
from exports.imports.ead.planning import EadImport, HolderChoice
from tests.exports.finding_aids import said
from tests.makers import described, make_unit, reply_to
from tests.targets import ADDRESS, assert_valid, give_settings, made, marc_records, pdf_text, select

pytestmark = pytest.mark.database

QUESTION, ANSWER = "Brief an Piper, 3.4.1921 (NL 1/1)", "Brief an Muster (NL 1/2)"


def make_papers(institution):
    give_settings()
    top, far = (add_collection(institution, described(title), by=SYSTEM, audience="external") for title in "AB")
    question = make_unit(top, "Brief an Piper", shelfmark="NL 1/1", dates="3.4.1921")
    original, secret = make_unit(far, "Urschrift"), make_unit(top, "Geheimakte", audience="internal")
    relations = [
        {"relation": "copy_of", "unit": original.identifier},
        reply_to(question),
        {"unit": secret.identifier},
        {"relation": "version_of", "unit": question.identifier, "internal": True},
    ]
    answer = make_unit(top, "Brief an Muster", shelfmark="NL 1/2", related_units=relations)
    return SimpleNamespace(top=top, far=far, question=question, answer=answer, original=original, relations=relations)


@pytest.fixture
def papers(institution):
    return make_papers(institution)


def edit(unit, **elements):
    edit_unit(Unit.objects.get(pk=unit.pk), described(**elements), by=SYSTEM)


@pytest.mark.parametrize(("name", "path"), [("kalliope", "//e:did/e:note/e:p"), ("ddb", "//e:odd/e:p")])
def test_a_delivery_has_a_line_on_each_side(papers, shared, ead, passes, name, path):
    content = made(name, papers.top)
    assert_valid(name, content, shared)
    passes("check-ead", ead.file(content), *(["--strict"] if name == "kalliope" else ["--profile", name]))
    lines = [f"Beantwortet durch → {ANSWER}", f"Antwort auf → {QUESTION}", "Kopie von → Urschrift"]
    assert select(content, f"{path}/text()") == lines
    assert select(made(name, papers.far), f"{path}/text()") == [f"Vorlage für → {ANSWER}"]


def test_marc_links_the_records(papers, shared):
    assert_valid("marc", content := made("marc", papers.top), shared)
    fields = [field for record in marc_records(content) for field in record.get_fields("787")]
    assert [field["i"] for field in fields] == ["Beantwortet durch", "Antwort auf", "Kopie von"]
    number = f"(DE-MUS-000001){papers.question.identifier}"
    assert fields[1].get_subfields(*"tdow") == ["Brief an Piper", "3.4.1921", "NL 1/1", number]


def test_cmif_has_the_letter_before_and_after(papers, shared):
    assert_valid("cmif", content := made("cmif", papers.top), shared)
    following, previous = select(content, "//t:correspContext/t:ref")
    assert [(ref.get("type"), ref.text) for ref in (following, previous)] == [("next", ANSWER), ("prev", QUESTION)]
    assert previous.get("target") == f"{ADDRESS}/katalog/einheit/{papers.question.identifier}/"


def test_the_internal_print_marks_the_relations_that_the_public_one_lacks(papers):
    public, internal = (" ".join(pdf_text(made(name, papers.top)).split()) for name in ("pdf", "pdf-internal"))
    assert f"Beantwortet durch: {ANSWER}" in public and f"Antwort auf: {QUESTION}" in public
    assert "Fassung" not in public and "Geheim" not in public
    assert internal.count("INTERN Andere Fassung von") == 2 and "INTERN Siehe auch: Geheimakte" in internal
    assert "INTERN Antwort" not in internal


def test_a_public_unit_of_another_institution_is_printed_with_its_name(papers):
    other = Institution.objects.create(isil="DE-2", name="Stadtarchiv")
    foreign = add_collection(other, described("Fremd"), by=SYSTEM, audience="external")
    edit(foreign, related_units=[reply_to(papers.original)])
    for name in ("pdf", "pdf-internal"):
        assert pdf_text(made(name, papers.far)).count("Beantwortet durch: Fremd (Stadtarchiv)") == 1


@pytest.mark.parametrize("order", [1, -1])
def test_full_exports_bring_every_relation_back_in_either_order(ead, shared, institution, order):
    with ead.empty_home():
        papers = make_papers(institution)
        files = {top.identifier: made("full", top) for top in (papers.top, papers.far)}
    for content in list(files.values())[::order]:
        assert_valid("full", content, shared)
        ead.load(content)
    assert said(papers.answer.identifier, "related_units") == papers.relations
    assert {name: made("full", Unit.objects.get(identifier=name)) for name in files} == files


def test_a_relation_to_a_deleted_unit_is_exported_and_reported_on_import(ead, institution):
    with ead.empty_home():
        papers = make_papers(institution)
        delete_units([papers.question], by=SYSTEM)
        content = made("full", papers.top)
    ead.load(content)
    assert said(papers.answer.identifier, "related_units") == papers.relations
    assert "outside the file" in ead.report and papers.question.identifier in ead.report


def test_a_file_cannot_relate_to_a_unit_that_its_importer_may_not_read(ead, institution, archivist):
    with ead.empty_home():
        papers = make_papers(institution)
        content = made("full", papers.top)
    foreign = add_collection(Institution.objects.create(isil="DE-2", name="B"), described("Fremd"), by=SYSTEM)
    content = content.replace(papers.original.identifier.encode(), foreign.identifier.encode())
    (aid,) = read_finding_aids(io.BytesIO(content), io.BytesIO())
    plan = EadImport("a.xml", aid, HolderChoice(), {}, by=archivist, trusting=False)
    (answer,) = (entry for entry in plan.entries() if "related_units" in entry.state)
    assert answer.state["related_units"] == papers.relations[1:]
    assert any("may not read" in str(line.message) for line in plan.report)


@pytest.mark.parametrize("name", ["kalliope", "ddb", "full"])
def test_an_older_export_changes_nothing_when_the_other_side_has_changed(ead, papers, name):
    files = [made(name, top) for top in (papers.top, papers.far)]
    edit(papers.answer, title="Karte an Muster")
    edit(papers.question, dates="1922")
    edit(papers.answer, related_units=[reply_to(papers.question)])
    last = ChangeSet.objects.latest("pk")
    for content in files:
        ead.load(content, "--update")
    assert ChangeSet.objects.latest("pk") == last


def test_a_relation_that_is_changed_in_a_full_export_is_taken_over(ead, papers):
    ead.load(made("full", papers.top).replace(b"reply_to", b"accompanies"), "--update")
    papers.relations[1]["relation"] = "accompanies"
    assert said(papers.answer.identifier, "related_units") == papers.relations


def test_a_spreadsheet_carries_them_there_and_back(papers, tmp_path):
    call_command("export_table", papers.top.identifier, "-o", path := tmp_path / "liste.csv")
    text = path.read_text(encoding="utf-8")
    assert f"Kopie von: {papers.original.identifier}; Antwort auf: {papers.question.identifier}" in text
    path.write_text(text.replace("Kopie von", "Vorlage für"), encoding="utf-8")
    call_command("import_table", path, "--into", papers.top.identifier)
    papers.relations[0]["relation"] = "original_of"
    assert said(papers.answer.identifier, "related_units") == papers.relations
