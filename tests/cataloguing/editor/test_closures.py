import datetime
from functools import partial

import lxml.html
import pytest
from django.urls import reverse
from django.utils import timezone

from authority.models import Record
from authority.operations.delete_records import delete_records
from authority.operations.edit_record import edit_record
from authority.operations.merge_records import merge_records
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.change_units import set_audience
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from cataloguing.operations.restore_units import restore_at_the_top
from cataloguing.operations.review_proposals import accept_proposals
from cataloguing.review.comparing import reviews_of
from cataloguing.visibility.closure import NEVER
from cataloguing.visibility.gate import public_units
from core.accounts.rights import SYSTEM, Right
from core.db.projections import find_damage
from core.errors import Conflict
from core.history.notices import cautions
from core.history.recording import changing
from core.history.trash import restore, trash_for
from core.history.undo import redo, undo
from core.models import ChangeSet, Proposal, Role
from konvolut.listeners import UPGRADES
from tests.forms import PageForm
from tests.makers import described, link, make_record, make_unit

LIST = reverse("cataloguing:closures")


def closed_until(unit):
    return Unit.objects.get(pk=unit.pk).closed_until


@pytest.fixture
def erna(db):
    return make_record("Muster, Erna", dates="1900-")


def test_a_computed_end_passes_down_and_follows_the_dates(archivist_client, collection):
    file = make_unit(collection, "Akte", "file", dates="1990-1995", closure=[{"years": "60"}])
    child = make_unit(file, "Blatt")
    assert closed_until(child) == 20551231
    form = PageForm(archivist_client.get(file.get_absolute_url()))
    assert form.typed("closure", "until") == ""
    form.type("dates", "1990-2000").send(archivist_client, file.get_absolute_url())
    assert closed_until(child) == 20601231


@pytest.mark.parametrize("typed", [{"hides": 1}, {"until": "2040", "years": "60"}])
def test_a_closure_that_would_not_do_what_was_typed_is_refused(archivist_client, collection, typed):
    file = make_unit(collection, "Akte", dates="1995")
    form = PageForm(archivist_client.get(file.get_absolute_url()))
    for part, value in typed.items():
        form.type("closure", value, part)
    (problem,) = form.send(archivist_client, file.get_absolute_url()).context["form"].problems
    assert (problem.element, problem.part, closed_until(file)) == ("closure", "until", 0)


@pytest.mark.parametrize(
    ("existence", "end"),
    [
        *(
            ([{"text": text}], 20151231)
            for text in ("1920-2005", "um 1920 bis 3.4.2005", "1920/2005", "2001-2005", "* 1920 † 2005", "bis 2005")
        ),
        ([{"text": "† 2005"}], 20151231),
        ([{"text": "1920", "kind": "Geburt"}, {"text": "2005", "kind": "Tod"}], 20151231),
        ([{"text": "1920-2005"}, {"text": "1950-1980", "kind": "Wirkungsdaten"}], 20151231),
        *(
            ([{"text": text}], NEVER)
            for text in ("1950", "1950-", "1950er", "1950/51", "1950 oder 1951", "zwischen 1940 und 1955", "20. Jh.")
        ),
        *(([{"text": text}], NEVER) for text in ("geb. vor 1950", "1950-nach 2005", "fl. 1990-2005", "1950-03-04")),
        ([{"text": "1990-2005", "kind": "Wirkungsdaten"}], NEVER),
        ([{"text": "1950"}, {"text": "1990-2005", "kind": "Wirkungsdaten"}], NEVER),
        ([{"text": "1920-2005", "internal": True}], NEVER),
    ],
)
def test_only_a_death_starts_a_period_after_death(collection, existence, end):
    person = make_record("Muster, Erna", elements={"existence": existence})
    file = make_unit(collection, "Akte", actors=[link(person)], closure=[{"years": "10", "after": "death"}])
    assert closed_until(file) == end


def test_the_end_follows_a_death_that_is_entered_later(make_user, collection, erna):
    file = make_unit(collection, "Akte", actors=[link(erna, "Verfasser")], closure=[{"years": "70", "after": "death"}])
    assert closed_until(file) == NEVER
    edit_record(erna, described(existence="1900-1999"), by=make_user("authority_editor"))
    assert closed_until(file) == 20691231
    undo(death := ChangeSet.objects.latest("pk"), by=SYSTEM)
    assert closed_until(file) == NEVER
    redo(ChangeSet.objects.get(pk=death.pk), by=SYSTEM)
    assert closed_until(file) == 20691231


@pytest.mark.parametrize("merges", [True, False])
def test_the_end_follows_a_link_that_another_record_takes_over(collection, erna, merges):
    namesake = make_record("Muster, E.", dates="1850-1920")
    file = make_unit(collection, "Akte", actors=[link(namesake)], closure=[{"years": "10", "after": "death"}])
    if merges:
        merge_records(namesake, into=erna, by=SYSTEM)
    else:
        delete_records([namesake], relink_to=erna, by=SYSTEM)
    assert closed_until(file) == NEVER
    undo(ChangeSet.objects.latest("pk"), by=SYSTEM)
    assert closed_until(file) == 19301231


def test_a_file_stays_open_when_its_person_is_merged_into_a_record_without_dates(collection, make_user):
    dated, undated = make_record("Muster, O.", dates="1850-1920"), make_record("Muster, Otto")
    closure = [{"years": "10", "after": "death", "hides": True}]
    file = make_unit(collection, "Akte", actors=[link(dated)], closure=closure)
    merge_records(dated, into=undated, by=make_user(Role.AUTHORITY_EDITOR))
    assert closed_until(file) == 19301231
    undo(ChangeSet.objects.latest("pk"), by=SYSTEM)
    assert (closed_until(file), Record.objects.get(pk=undated.pk).dates) == (19301231, "")


def test_deleting_the_record_of_a_living_person_opens_nothing(collection, erna):
    actors = [link(erna), link(make_record("Muster, Otto", dates="1850-1920"))]
    file = make_unit(collection, "Akte", actors=actors, closure=[{"years": "10", "after": "death"}])
    delete_records([erna], unlink=True, by=SYSTEM)
    assert closed_until(file) == NEVER


def test_the_creator_is_found_further_up(collection, erna):
    edit_unit(collection, {"actors": [link(erna, "Bestandsbildner")]}, by=SYSTEM)
    diary = make_unit(collection, "Tagebuch", closure=[{"years": "50", "after": "creator_death"}])
    edit_record(erna, described(existence="1900-1999"), by=SYSTEM)
    assert closed_until(diary) == 20491231


def test_the_end_follows_a_move_and_a_change_of_the_creator(collection):
    early, late = make_record("Früh, Anna", dates="1880-1950"), make_record("Spät, Berta", dates="1900-1990")
    edit_unit(collection, {"actors": [link(early, "Bestandsbildner")]}, by=SYSTEM)
    part = make_unit(collection, "Kryptonachlass", "fonds", actors=[link(late, "Bestandsbildner")])
    file = make_unit(collection, "Tagebücher", "file")
    diary = make_unit(file, "Tagebuch", closure=[{"years": "80", "after": "creator_death"}])
    move_units([file], part, by=SYSTEM)
    assert closed_until(diary) == 20701231
    undo(move := ChangeSet.objects.latest("pk"), by=SYSTEM)
    assert closed_until(diary) == 20301231
    redo(ChangeSet.objects.get(pk=move.pk), by=SYSTEM)
    assert closed_until(diary) == 20701231
    edit_unit(part, {"actors": []}, by=SYSTEM)
    assert closed_until(diary) == 20301231
    edit_unit(collection, {"actors": []}, by=SYSTEM)
    assert closed_until(diary) == NEVER
    move_units([diary], make_unit(collection, "Teil", "fonds", actors=[link(late, "Nachlasser")]), by=SYSTEM)
    assert (closed_until(diary), find_damage()) == (20701231, [])


def test_a_trainees_death_date_uncovers_no_description(archivist_client, make_user, collection, erna):
    closure = [{"years": "10", "after": "death", "hides": True}]
    file = make_unit(collection, "Akte", actors=[link(erna, "Verfasser")], closure=closure)
    edit_record(erna, described(existence="1900-1950"), by=make_user("trainee"))
    editor, pks = make_user("authority_editor"), [Proposal.objects.get().pk]
    with pytest.raises(Conflict, match="Sperrfrist"):
        accept_proposals(pks, by=editor)
    accept_proposals(pks, by=editor, overrule=True)
    assert file not in public_units()
    assert archivist_client.get(LIST, {"ansicht": "unbekannt"}).context["has_outdated"]
    archivist_client.post(reverse("cataloguing:recompute_closures"))
    assert file in public_units()


def test_the_list_shows_what_opens_this_year(archivist_client, collection):
    year = timezone.localdate().year
    for until in (year - 2, year - 1, f"30.6.{year}", year):
        make_unit(collection, f"bis {until}", closure=[{"until": str(until)}])
    opening = [line.opens for line in archivist_client.get(LIST).context["lines"]]
    assert opening == [datetime.date(year, 1, 1), datetime.date(year, 7, 1)]
    assert [line.unit.title for line in archivist_client.get(LIST, {"jahr": year + 1}).context["lines"]] == [
        f"bis {year}"
    ]


@pytest.mark.parametrize(
    ("elements", "warns"),
    [
        ({"access": "Gesperrt bis 31.12.2150"}, True),
        ({"access": "Frei seit 1990, siehe Vertrag 12/2150"}, False),
        ({"access": "Gesperrt bis 2150", "closure": [{"until": "2150"}]}, False),
    ],
)
def test_a_note_that_names_a_year_to_come_is_told_from_a_closure(archivist_client, collection, elements, warns):
    page = archivist_client.get(make_unit(collection, "Krankenakte", **elements).get_absolute_url())
    assert ("Wörter sperren aber nichts" in page.text) is warns


def test_the_checks_name_every_unit_that_hides_this_one(archivist_client, collection):
    above = make_unit(collection, "Privates", "class", audience="internal")
    unit = make_unit(above, "Krankenakte", closure=[{"until": "2150", "hides": True}])
    checks = lxml.html.fromstring(archivist_client.get(unit.get_absolute_url()).text).find_class("checks")[0]
    said = " ".join(checks.text_content().split())
    assert "Privates ist intern. Diese Einheit ist durch eine Sperrfrist bis zum 31. Dezember 2150 verborgen." in said


@pytest.fixture
def long_open(collection):
    """A file whose closure ended in 1880, and the person from whose death it counts."""
    person = make_record("Muster, Max", dates="1800-1850")
    closure = [{"years": "30", "after": "death", "hides": True}]
    return make_unit(collection, "Akte", actors=[link(person, "Verfasser")], closure=closure), person


def delete_and_restore(file):
    delete_units([file], by=SYSTEM)
    return lambda: restore(trash_for(SYSTEM).get(), by=SYSTEM)


def delete_and_undo(file):
    delete_units([file], by=SYSTEM)
    return partial(undo, ChangeSet.objects.first(), by=SYSTEM)


def undo_and_redo_the_creation(file):
    creation = ChangeSet.objects.first()
    undo(creation, by=SYSTEM)
    return partial(redo, creation, by=SYSTEM)


def lift_the_closure_and_undo(file):
    edit_unit(file, {"closure": []}, by=SYSTEM)
    return partial(undo, ChangeSet.objects.first(), by=SYSTEM)


@pytest.mark.parametrize(
    "take_away", [delete_and_restore, delete_and_undo, undo_and_redo_the_creation, lift_the_closure_and_undo]
)
def test_an_end_that_comes_back_from_the_history_follows_a_later_death(long_open, take_away):
    file, person = long_open
    bring_back = take_away(file)
    edit_record(person, {"existence": [{"text": "1950-2020"}]}, by=SYSTEM)
    assert len(bring_back().cautions) == 1
    assert (closed_until(file), public_units().filter(pk=file.pk).exists()) == (20501231, False)
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert find_damage() == []


def test_an_end_that_comes_back_is_never_brought_forward(long_open):
    file, person = long_open
    bring_back = delete_and_restore(file)
    edit_record(person, {"existence": [{"text": "1700-1750"}]}, by=SYSTEM)
    assert (bring_back().cautions, closed_until(file)) == ({}, 18801231)


def test_an_upgrade_lengthens_the_ends_that_came_back_too_short(long_open, monkeypatch):
    file, person = long_open
    bring_back = delete_and_restore(file)
    edit_record(person, {"existence": [{"text": "1950-2020"}]}, by=SYSTEM)
    monkeypatch.setattr("core.history.trash.publish", lambda _event: None)
    bring_back()
    assert closed_until(file) == 18801231
    UPGRADES["closure ends"]()
    assert closed_until(file) == 20501231


def test_undoing_a_move_out_of_a_closure_warns_as_the_move_would(archivist_client, collection):
    letter, file = make_unit(collection, "Brief"), make_unit(collection, "Akte", "file")
    move_units([letter], file, by=SYSTEM)
    move = ChangeSet.objects.first()
    edit_unit(file, {"closure": [{"until": "2999", "hides": True}]}, by=SYSTEM)
    page = archivist_client.post(reverse("core:undo", args=[move.pk]), follow=True)
    assert [message.level_tag for message in page.context["messages"]] == ["success", "warning", "warning"]


def test_a_unit_that_is_restored_elsewhere_takes_the_closures_of_its_former_place(collection):
    series = make_unit(collection, "Reihe", "class", closure=[{"until": "2060", "hides": True}])
    file = make_unit(series, "Akte", "file", dates="2000", closure=[{"years": "90"}])
    letter = make_unit(file, "Brief", dates="1900")
    for unit in (letter, file):
        delete_units([unit], by=SYSTEM)
    restore_at_the_top(trash_for(SYSTEM).get(object_id=letter.pk), by=SYSTEM)
    closures = Unit.objects.get(pk=letter.pk).description["closure"]
    assert closures == [{"until": "2090-12-31", "hides": True}]


def is_cautioned(collection, write):
    with changing(SYSTEM, "Edited", Right.DESCRIBE, collection.institution_id) as log:
        write()
    return any("von einer Sperre spricht" in caution for caution in log.change_set.cautions)


def test_whatever_makes_a_closure_in_words_public_is_warned_of_once(collection):
    heading = make_unit(collection, "Privates", "class", audience="internal")
    assert not is_cautioned(collection, lambda: make_unit(heading, "Akte, gesperrt bis 2140"))
    assert is_cautioned(collection, lambda: set_audience([heading.pk], "external", by=SYSTEM))
    unit = make_unit(collection, "Brief")
    assert is_cautioned(collection, lambda: edit_unit(unit, described("Brief, vertraulich"), by=SYSTEM))
    assert not is_cautioned(collection, lambda: edit_unit(unit, described(dates="1920"), by=SYSTEM))
    assert not is_cautioned(collection, lambda: make_unit(collection, "Gesperrt", closure=[{"until": "2140"}]))


def test_saving_a_form_shows_that_warning(archivist_client, collection):
    address = make_unit(collection, "Brief").get_absolute_url()
    PageForm(archivist_client.get(address)).type("title", "Brief, gesperrt bis 2140").send(archivist_client, address)
    assert "von einer Sperre spricht, ist jetzt öffentlich" in archivist_client.get(address).text


@pytest.fixture
def letters_and_older_papers(collection, erna):
    """A folder with a letter that counts from a living creator, and a collection whose creator is long dead."""
    edit_unit(collection, {"actors": [link(erna, "Bestandsbildner")]}, by=SYSTEM)
    folder = make_unit(collection, "Briefe", "file")
    make_unit(folder, "Brief", closure=[{"years": "30", "after": "creator_death", "hides": True}])
    creator = link(make_record("Alt, Adam", dates="1800-1850"), "Bestandsbildner")
    said = described("Nachlass Alt", actors=[creator])
    return folder, add_collection(collection.institution, said, by=SYSTEM, audience="external")


def test_a_move_to_another_creator_that_ends_a_closure_is_warned_of(letters_and_older_papers):
    folder, older = letters_and_older_papers
    move_units([folder], older, by=SYSTEM)
    assert "Sperrfrist endet früher oder ist abgelaufen" in " ".join(cautions())


def test_so_is_its_proposal_before_it_is_accepted(letters_and_older_papers, make_user):
    folder, older = letters_and_older_papers
    move_units([folder], older, by=make_user(Role.TRAINEE))
    (review,) = reviews_of(list(Proposal.objects.all()))
    assert ["anderen Bestandsbildners" in caution for caution in review.cautions] == [True]
