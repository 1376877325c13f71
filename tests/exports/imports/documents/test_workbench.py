import lxml.html
import pytest
from django.core.management import call_command
from django.urls import reverse

from cataloguing.models import Unit
from cataloguing.visibility.reading import Edition
from core.history.undo import undo
from core.models import ChangeSet, Institution, Job
from exports.models.documents import ListLayout, OldList
from tests.documents.as_word import docx
from tests.documents.small import table
from tests.exports.imports.pages import ImportPage, upload_table
from tests.exports.spreadsheets import outline, unit
from tests.jobs import run_pending
from tests.konvolut.contents import contents
from tests.old_lists import LIST, Bench, send_list, word_file

pytestmark = pytest.mark.database
START = "/import/findbuch/"


@pytest.fixture
def bench(archivist_client, collection):
    return Bench(archivist_client, send_list(archivist_client, collection))


def roles_on(bench, **query):
    page = lxml.html.fromstring(bench.client.get(bench.url("old_list_lines"), query).text)
    return {int(line.get("data-number")): line.get("data-is") for line in page.find_class("bench-line")}


def test_the_source_stays_text_and_its_marks_are_named(bench):
    page = lxml.html.fromstring(bench.client.get(bench.url("old_list")).text)
    line = page.get_element_by_id(f"line-{bench.line('Reisepass').number}")
    marks = [(mark.get("data-name"), mark.text_content()) for mark in line.find_class("marked")]
    assert marks == [("Signatur", "A 5"), ("Titel", "Reisepass <b> & Visum"), ("Datum", "1924")]


def test_a_public_collection_gets_internal_units_unless_that_is_changed(bench, collection):
    preview = bench.preview()
    assert "bleiben intern" in preview.text()
    public = preview.confirm(audience="external")
    assert (outline(collection), "sofort öffentlich" in public.text()) == ([], True)
    public.confirm()
    assert len(outline(collection, Edition.PUBLIC)) == 8


def test_a_list_is_unfinished_until_it_is_imported_and_again_after_an_undo(bench, archivist):
    def is_listed():
        return bench.url("discard_old_list") in bench.client.get(reverse("exports:import")).text

    assert is_listed()
    bench.preview().confirm()
    assert not is_listed()
    assert bench.preview().states == ["unchanged"]
    undo(ChangeSet.objects.first(), by=archivist)
    assert is_listed()
    bench.client.post(bench.url("discard_old_list"))
    assert not is_listed()


def test_a_correction_is_kept_once_and_taken_back_by_its_key(bench):
    number = bench.line("Roman").number
    for message in ("1 Zeile hat sich geändert.", "Das ändert nichts."):
        assert bench.correct("role", "Roman", role="left_out").json() == {"message": message}
    bench.correct("role", "Verträge", role="left_out")
    first, from_another_window = bench.old_list.corrections.all()
    assert roles_on(bench)[number] == "left_out"
    assert "Roman einer Reise" in bench.client.get(bench.url("old_list_left_out")).text
    for _twice in range(2):
        bench.client.post(bench.url("take_back_correction"), {"correction": first.pk})
    assert roles_on(bench)[number] == "entry"
    assert list(bench.old_list.corrections.all()) == [from_another_window]


def test_a_correction_whose_answer_was_lost_acts_once(bench):
    for _twice in range(2):
        bench.correct("indent", "Reden", headers={"Idempotency-Key": "same"})
    assert bench.old_list.corrections.count() == 1
    bench.preview().confirm()
    assert unit("Reden und Aufsätze").parent == unit("Roman einer Reise")
    assert unit("Reden und Aufsätze").level == "item"


def test_a_correction_that_another_window_has_made_futile_is_passed_over(bench):
    for kind in ("indent", "outdent", "outdent"):
        bench.correct(kind, "Reden")
    bench.correct("outdent", "Reden")
    assert bench.old_list.corrections.count() == 3
    bench.client.post(bench.url("take_back_correction"), {"correction": bench.old_list.corrections.first().pk})
    bench.preview().confirm()
    assert unit("Reden und Aufsätze").depth == 1


def test_two_entries_from_one_line_become_two_units(bench, collection):
    bench.correct("split", "und Aufsätze")
    bench.preview().confirm()
    assert outline(collection)[3:5] == ["-Reden", "-und Aufsätze"]


@pytest.mark.parametrize(
    "said",
    [
        {"line": 99},
        {"line": -1},
        {"end": 999},
        {"start": 30},
        {"start": 1, "end": 2},
        {"field": ""},
        {"field": "colour"},
        {"kind": "shuffle"},
        {"kind": "role"},
        {"kind": "role", "role": "chapter"},
        {"kind": "split", "start": 99},
    ],
)
def test_a_correction_that_fits_no_place_is_refused(bench, said):
    whole = {"kind": "mark", "line": 3, "start": 0, "end": 3, "field": "note"}
    assert bench.client.post(bench.url("correct_old_list"), whole | said).status_code == 422
    assert not bench.old_list.corrections.exists()


def test_a_correction_after_the_preview_leads_to_a_new_one(bench, collection):
    preview = bench.preview()
    bench.correct("role", "Roman", role="left_out")
    anew = preview.confirm()
    assert outline(collection) == []
    assert "Roman einer Reise" in anew.confirm().text()
    assert len(outline(collection)) == 7


def test_the_same_file_goes_on_where_it_was_left(bench, collection):
    assert Bench(bench.client, send_list(bench.client, collection)).old_list == bench.old_list


def test_a_long_list_is_read_by_a_job_and_drawn_in_windows(archivist_client, collection):
    text = "\n".join(f"A {n}\tAkte über {'dies und das, ' * 12}und anderes\t1920" for n in range(1, 1201))
    send_list(archivist_client, collection, text=text)
    assert not OldList.objects.exists()
    run_pending()
    bench = Bench(archivist_client, Job.objects.get().result["url"])
    assert list(roles_on(bench, zeile=601)) == list(range(530, 671))


def test_a_new_collection_is_internal_and_is_not_made_for_a_file_that_is_refused(archivist_client, collection):
    new = {"title": "Nachlass Max Muster", "shelfmark": "NL 2"}
    fresh = Unit(pk=0, institution=collection.institution)
    refused = send_list(archivist_client, fresh, b"PK\x03\x04 broken", **new)
    assert (refused.status_code, "Nachlass Max Muster" in refused.text, Unit.objects.count()) == (422, True, 1)
    assert send_list(archivist_client, fresh).status_code == 422
    Bench(archivist_client, send_list(archivist_client, fresh, **new)).preview().confirm()
    made = unit("Nachlass Max Muster")
    assert (made.shelfmark, made.audience, len(outline(made))) == ("NL 2", "internal", 8)


def test_a_layout_is_kept_chosen_deleted_and_brought_back(bench, collection, archivist, tmp_path):
    bench.correct("mark", "1912", field="note", to_all_alike="true")
    bench.client.post(bench.url("keep_list_layout"), {"name": "Hausliste"})
    kept, other = ListLayout.objects.get(), word_file([line.replace("Roman", "Bericht") for line in LIST])
    assert (
        Bench(bench.client, send_list(bench.client, collection, other, layout=kept.pk)).old_list.layout == kept.layout
    )
    bench.client.post(reverse("exports:delete_list_layout", args=[kept.pk]))
    assert not ListLayout.objects.exists()
    assert "Hausliste" in bench.client.get(reverse("core:change_set", args=[ChangeSet.objects.first().pk])).text
    undo(ChangeSet.objects.first(), by=archivist)
    (path := tmp_path / "zweite.docx").write_bytes(other)
    call_command("import_document", path, "--into", "NL 1", "--layout", "Hausliste")
    assert unit("Bericht einer Reise").description["notes"][0] == {"text": "<p>1912</p>"}


@pytest.mark.django_db(transaction=True)
def test_a_list_with_its_corrections_and_a_layout_come_back_from_a_backup(bench, settings, tmp_path):
    settings.KONVOLUT_HOME = tmp_path
    bench.correct("role", "Roman", role="left_out")
    bench.client.post(bench.url("keep_list_layout"), {"name": "Hausliste"})
    before = contents()
    call_command("backup", tmp_path / "a.zip")
    call_command("flush", interactive=False)
    call_command("restore", tmp_path / "a.zip")
    assert contents() == before
    assert [len(before[name]) for name in ("OldList", "ListCorrection", "ListLayout")] == [1, 1, 1]


def test_a_word_table_goes_the_way_of_spreadsheets(archivist_client, collection):
    rows = [["Signatur", "Titel", "Datum"], ["A 1", "Gedichte", "1901"], ["A 2", "Roman", "1912"]]
    cells = ("".join(f"<w:tc><w:p><w:r><w:t>{cell}</w:t></w:r></w:p></w:tc>" for cell in row) for row in rows)
    content = docx(f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in cells)}</w:tbl>")
    preview = ImportPage(archivist_client, send_list(archivist_client, collection, content))
    assert (preview.job.name, OldList.objects.count()) == ("import.table", 0)
    preview.confirm()
    assert outline(collection) == ["Gedichte", "Roman"]
    assert "Altes Findbuch importieren" in upload_table(archivist_client, collection, word_file()).text()


def test_a_row_of_a_word_table_that_speaks_of_a_closure_is_internal(archivist_client, collection):
    def imported(remark):
        rows = [["A 1", "Gedichte", "", remark], ["A 2", "Akte", "", "gesperrt bis 2145"], ["A 3", "Klage", "2145", ""]]
        content = docx(table(["Signatur", "Titel", "Sperrfrist", "Bemerkung"], *rows))
        return upload_table(archivist_client, collection, content).confirm()

    assert "Diese Zeile nennt eine Sperre" in imported("nicht gesperrt").text()
    assert (outline(collection, Edition.PUBLIC), outline(collection)) == (["Gedichte"], ["Gedichte", "Akte", "Klage"])
    imported("vertraulich")
    assert (outline(collection, Edition.PUBLIC), len(outline(collection))) == ([], 3)


@pytest.mark.parametrize("who", ["trainee", "reader", "authority_editor", "outsider"])
def test_only_those_who_may_import_at_its_institution_reach_a_list(bench, make_user, collection, who):
    bench.client.post(bench.url("keep_list_layout"), {"name": "Hausliste"})
    elsewhere = Institution.objects.create(isil="DE-2", name="Anderes Archiv")
    client = bench.client
    client.force_login(make_user("administrator", who, elsewhere) if who == "outsider" else make_user(who))
    shown = ("old_list", "old_list_lines", "old_list_left_out", "keep_list_layout")
    sent = ("correct_old_list", "take_back_correction", "preview_old_list", "discard_old_list")
    answers = [*(client.get(bench.url(name)) for name in shown), *(client.post(bench.url(name)) for name in sent)]
    answers.append(client.post(reverse("exports:delete_list_layout", args=[ListLayout.objects.get().pk])))
    assert {answer.status_code for answer in answers} == {404}
    assert send_list(client, collection, word_file(LIST[2:])).status_code in (403, 422)
    pages = client.get(START).text + client.get(reverse("exports:import")).text
    assert ("liste.docx" in pages, "Hausliste" in pages, OldList.objects.count()) == (False, False, 1)


def test_only_here_is_still_chosen_when_the_list_is_opened_again(bench):
    def reach():
        page = lxml.html.fromstring(bench.client.get(bench.url("old_list")).text)
        return page.xpath("//*[@name='reach'][@checked]/@id")

    assert reach() == ["to-all-alike"]
    bench.correct("role", "Reisepass", role="left_out")
    assert reach() == ["only-here"]
