"""The state of work: who sets it, what an edit or an undo does to it, and where it shows."""

import lxml.html
import pytest
from django.forms.models import model_to_dict
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from cataloguing.models import Unit, WorkState
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.set_work_state import set_work_state
from cataloguing.operations.sort_units import SortBy, sort_children
from cataloguing.teamwork.states import marks_of, units_to_review
from core.accounts.rights import SYSTEM
from core.errors import Conflict, Forbidden, Refused
from core.history.trash import restore, trash_for
from core.history.undo import redo, undo
from core.models import ChangeSet, Institution, Job
from exports.deliveries.archive import deliver
from exports.deliveries.states import delivery_states
from exports.deliveries.targets import TARGETS
from exports.formats.common.source import Source
from portal.catalogue.staleness import Basis, last_change
from tests.cataloguing.search.pages import editor_search
from tests.exports.imports.pages import upload_table
from tests.jobs import run_pending
from tests.konvolut.contents import contents
from tests.makers import add_teamwork, described, make_record, make_unit

pytestmark = pytest.mark.database
HTMX = {"HX-Request": "true"}


def stage_of(unit):
    return marks_of([unit.pk])[unit.pk].stage


def latest():
    return ChangeSet.objects.first()


def retitle(unit, title, by):
    edit_unit(unit, described(title), by=by)
    return latest()


def test_only_who_may_publish_says_done(letter, trainee, archivist, make_user, outsider):
    for stage in ("draft", "to_review", ""):
        assert set_work_state([letter.pk], stage, by=trainee) == 1
        assert stage_of(letter) == stage
    for by, stage in ((trainee, "done"), (make_user("reader"), "draft"), (make_user("authority_editor"), "draft")):
        with pytest.raises(Forbidden):
            set_work_state([letter.pk], stage, by=by)
    for by, stage in ((outsider, "draft"), (archivist, "fertig")):
        with pytest.raises(Refused):
            set_work_state([letter.pk], stage, by=by)
    set_work_state([letter.pk], "done", by=archivist)
    with pytest.raises(Forbidden):
        undo(latest(), by=trainee)
    set_work_state([letter.pk], "draft", by=archivist)
    with pytest.raises(Forbidden):
        undo(latest(), by=trainee)
    assert stage_of(letter) == "draft"


def test_setting_what_is_there_leaves_no_history(letter, archivist):
    before = latest()
    assert set_work_state([letter.pk], "", by=archivist) == 0
    assert (latest(), WorkState.objects.count()) == (before, 0)


def test_states_and_comments_change_nothing_but_themselves(collection, archivist):
    unit, record = make_unit(collection, "Brief", shelfmark="NL 1/2"), make_record("Muster, Erna")
    deliver(TARGETS["kalliope"], Source.of(collection), by=SYSTEM)
    own, seen = ("WorkState", "Comment", "Change", "ChangeSet", "Counter"), last_change()
    before = contents(but=own), model_to_dict(Unit.objects.get(pk=unit.pk))
    add_teamwork("Stimmt das?", [collection, unit], [record])
    assert (contents(but=own), model_to_dict(Unit.objects.get(pk=unit.pk))) == before
    assert not any(state.has_changed or state.needs_comparing for state in delivery_states(archivist))
    assert not Basis(collection.pk).has_changed_after(seen)
    assert not Basis().has_changed_after(seen)


def test_a_trainees_edit_sends_a_finished_unit_back_to_review_and_its_undo_does_not(letter, trainee, archivist):
    set_work_state([letter.pk], "done", by=archivist)
    retitle(letter, "Karte an Max", archivist)
    assert stage_of(letter) == "done"
    edit = retitle(letter, "Karte an Moritz", trainee)
    assert stage_of(letter) == "to_review"
    undo(edit, by=trainee)
    assert stage_of(letter) == "done"
    redo(edit, by=trainee)
    assert stage_of(letter) == "to_review"


def test_a_new_order_leaves_a_unit_finished(collection, trainee, archivist):
    folder = make_unit(collection, "Mappe", "file", audience="internal")
    units = [make_unit(folder, title) for title in "BA"]
    set_work_state([unit.pk for unit in units], "done", by=archivist)
    sort_children(folder, SortBy.TITLE, by=trainee)
    assert [stage_of(unit) for unit in units] == ["done", "done"]


def test_no_undo_makes_a_trainees_work_pass_for_done(letter, trainee, archivist):
    set_work_state([letter.pk], "done", by=archivist)
    first = retitle(letter, "Karte", trainee)
    edit_unit(letter, described(extent="2 Bl."), by=trainee)
    undo(first, by=trainee)
    assert stage_of(letter) == "to_review"

    set_work_state([letter.pk], "done", by=archivist)
    set_work_state([letter.pk], "draft", by=trainee)
    undo(latest(), by=trainee)
    assert stage_of(letter) == "done"
    set_work_state([letter.pk], "draft", by=trainee)
    reopening = latest()
    retitle(letter, "Telegramm", trainee)
    with pytest.raises(Forbidden, match="seither bearbeitet"):
        undo(reopening, by=trainee)
    assert stage_of(letter) == "draft"


def test_a_trainees_undo_of_what_was_reviewed_is_an_edit(letter, trainee, archivist):
    set_work_state([letter.pk], "done", by=archivist)
    edit = retitle(letter, "Karte", trainee)
    set_work_state([letter.pk], "done", by=archivist)
    undo(edit, by=trainee)
    assert stage_of(letter) == "to_review"


def test_a_later_state_bars_undoing_a_state_but_not_an_edit(letter, trainee, archivist):
    set_work_state([letter.pk], "done", by=archivist)
    finishing, edit = latest(), retitle(letter, "Karte", trainee)
    set_work_state([letter.pk], "draft", by=archivist)
    undo(edit, by=archivist)
    assert (Unit.objects.get(pk=letter.pk).title, stage_of(letter)) == ("Brief an Max", "draft")
    with pytest.raises(Conflict, match="Als Entwurf markiert"):
        undo(finishing, by=archivist)


def test_the_state_goes_and_returns_with_its_unit(collection, trainee, archivist):
    unit = make_unit(collection, "Brief", audience="internal", by=trainee)
    creation = latest()
    set_work_state([unit.pk], "done", by=archivist)
    undo(creation, by=trainee)
    assert not WorkState.objects.exists()
    redo(creation, by=trainee)
    assert stage_of(unit) == "done"
    delete_units([unit], by=archivist)
    restore(trash_for(archivist).get(), by=archivist)
    assert stage_of(unit) == "done"


def test_a_branch_is_marked_from_the_tree_sparing_what_is_done(client, collection, trainee, archivist):
    folder = make_unit(collection, "Mappe", "file")
    done, other = make_unit(folder, "Eins"), make_unit(folder, "Zwei")
    set_work_state([done.pk], "done", by=archivist)
    client.force_login(trainee)
    url = reverse("cataloguing:selection_stage")
    dialog = client.get(url, {"units": folder.pk}, headers=HTMX)
    assertContains(dialog, "darunter (2)")
    assertNotContains(dialog, 'value="done"')
    assertContains(client.post(url, {"units": folder.pk, "stage": "done"}, headers=HTMX), "Liste", status_code=422)
    sent = {"units": folder.pk, "stage": "to_review", "below": "on", "spare_done": "on"}
    assert "teamwork-changed" in client.post(url, sent, headers=HTMX)["HX-Trigger"]
    assert [stage_of(unit) for unit in (collection, folder, done, other)] == ["", "to_review", "done", "to_review"]
    assert latest().subject == "Mappe (+1)"


@pytest.mark.django_db(transaction=True)
def test_many_units_are_marked_by_a_job_in_turns_and_undone_as_one(archivist_client, collection, few_are_many):
    units = [collection, *(make_unit(collection, f"Brief {number}") for number in range(5))]
    answer = archivist_client.post(reverse("cataloguing:branch_stage", args=[collection.pk]), {"stage": "done"})
    run_pending()
    assertContains(archivist_client.get(answer["Location"]), "von 6 Einheiten")
    assert (Job.objects.get().state, {stage_of(unit) for unit in units}) == ("done", {"done"})
    undo(latest(), by=SYSTEM)
    assert not WorkState.objects.exists()


def test_tree_table_overview_search_and_start_page_agree(archivist_client, archivist, trainee, collection, outsider):
    units = {stage: make_unit(collection, f"Brief {stage}") for stage in ("draft", "to_review", "done", "none")}
    foreign = add_collection(Institution.objects.get(isil="DE-2"), described("Fremd"), by=SYSTEM)
    set_work_state([foreign.pk], "to_review", by=outsider)
    for stage, unit in units.items():
        set_work_state([unit.pk], "draft", by=archivist)
        set_work_state([unit.pk], "" if stage == "none" else stage, by=archivist)

    def page(url):
        return lxml.html.fromstring(archivist_client.get(url).text)

    def titles_at(url):
        return page(url).xpath("//table[@id='grid']//tr/@data-label")

    badges, labels = "//*[contains(@class, 'badge stage')]/text()", ["Entwurf", "zu prüfen", "fertig"]
    assert page(collection.get_absolute_url()).xpath(badges) == labels
    assert page(reverse("cataloguing:table", args=[collection.pk])).xpath(badges) == labels
    links = page(reverse("cataloguing:overview", args=[collection.pk])).xpath("//a[contains(@href, 't_stage')]")
    assert [(link.text, titles_at(link.get("href"))) for link in links] == [
        ("1", ["Brief draft"]),
        ("1", ["Brief to_review"]),
        ("1", ["Brief done"]),
        ("2", [collection.title, "Brief none"]),
    ]
    assert list(editor_search(archivist, {"bearbeitungsstand": "to_review"})) == [units["to_review"]]
    assert set(editor_search(archivist, {"bearbeitungsstand": "none"})) == {collection, units["none"]}
    assert (list(units_to_review(archivist)), list(units_to_review(trainee))) == ([units["to_review"]], [])
    (waiting,) = page("/").xpath("//a[contains(., '1 Einheit ist als „zu prüfen“')]/@href")
    assert titles_at(waiting) == ["Brief to_review"]
    assert archivist_client.get(reverse("cataloguing:work_marks"), {"units": foreign.pk}).json() == {}


def test_the_rows_of_a_filtered_table_are_marked(archivist_client, collection, letter):
    other = make_unit(collection, "Foto")
    url = reverse("cataloguing:branch_stage", args=[collection.pk], query={"t_filter.title": "foto"})
    archivist_client.post(url, {"stage": "draft"})
    archivist_client.post(reverse("cataloguing:search_stage", query={"q": "Max"}), {"stage": "done"})
    assert [stage_of(unit) for unit in (collection, letter, other)] == ["", "done", "draft"]


def test_the_tables_download_has_the_state_and_importing_it_describes_nothing(archivist_client, collection, letter):
    set_work_state([letter.pk], "to_review", by=SYSTEM)
    table = archivist_client.get(reverse("cataloguing:table", args=[collection.pk]), {"tabelle": "csv"})
    rows = table.getvalue().decode("utf-8-sig").splitlines()
    assert [row.rpartition(";")[2].strip('"') for row in rows] == ["Bearbeitungsstand", "", "zu prüfen"]
    upload_table(archivist_client, collection, "\n".join(rows)).confirm()
    assert "zu prüfen" not in str(Unit.objects.get(pk=letter.pk).description)
