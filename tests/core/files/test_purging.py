from datetime import timedelta
from unittest.mock import Mock

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from cataloguing.models import Attachment
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.attach_files import attach_files
from cataloguing.operations.delete_units import delete_units
from core.accounts.rights import SYSTEM
from core.errors import Forbidden, Refused
from core.files import originals
from core.files.purging.unused import unused_files
from core.files.store import FolderStore
from core.history.reading import changes_for
from core.history.trash import restore, trash_for
from core.history.undo import redo, undo
from core.models import ChangeSet, Institution, StoredFile
from core.operations import purge_files as purging
from core.operations.purge_files import erase_purged, purge_files
from tests.jobs import run_pending
from tests.makers import described
from tests.scans import attach, original_of, scan, stored

pytestmark = pytest.mark.database


def removed(unit, content=None, name="weg.jpg"):
    (page,) = attach(unit, content, name)
    undo(ChangeSet.objects.first(), by=SYSTEM)
    return page.file


def purge_all(by=SYSTEM):
    return purge_files(StoredFile.objects.values_list("pk", flat=True), by=by).files


def names_for(by):
    return [one.name for one in unused_files(by)]


def test_only_what_nothing_points_at_goes_and_with_it_its_derivatives(letter, home):
    (kept,), gone = attach(letter, scan((1, 2, 3))), removed(letter)
    removed(letter, scan((1, 2, 3)), "noch einmal.jpg")
    assert purge_all() == 1
    left = {path.relative_to(home).parts[2] for path in home.rglob("*") if path.is_file()}
    assert (left, original_of(gone).exists()) == ({kept.file.checksum}, False)
    assert names_for(SYSTEM) == []


def test_undo_refuses_a_purged_file_until_it_is_taken_in_again(letter, collection, archivist_client):
    (page,) = attach(letter, name="Vorderseite.jpg")
    delete_units([letter], by=SYSTEM)
    deletion = ChangeSet.objects.first()
    purge_all()
    with pytest.raises(Refused, match="nur zurück"):
        undo(ChangeSet.objects.first(), by=SYSTEM)
    with pytest.raises(Refused, match=r"endgültig gelöscht wurden: Vorderseite\.jpg"):
        undo(deletion, by=SYSTEM)
    stored(scan(), "anders.jpg")
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert archivist_client.get(f"/dateien/{page.pk}/original/").getvalue() == scan()


def test_a_unit_comes_back_from_the_trash_without_its_purged_files(letter, collection):
    attach(letter, name="weg.jpg")
    for unit in (letter, collection):
        attach(unit, scan((1, 2, 3)), "bleibt.jpg")
    delete_units([letter], by=SYSTEM)
    purge_all()
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert [page.name for page in letter.attachments.all()] == ["bleibt.jpg"]


def test_an_administrator_purges_and_learns_of_their_own_institutions_files_alone(letter, make_user, client):
    elsewhere = Institution.objects.create(isil="DE-2", name="B")
    theirs = add_collection(elsewhere, described("Fremd"), by=SYSTEM)
    for unit, colour, name in (
        (letter, 1, "eigen"),
        (theirs, 2, "fremd"),
        (letter, 3, "hier.jpg"),
        (theirs, 3, "dort.jpg"),
    ):
        removed(unit, scan((colour * 50, 0, 0)), name)
    ours, other = make_user("administrator"), make_user("administrator", "b", elsewhere)
    assert (names_for(ours), names_for(other)) == (["eigen"], ["fremd"])
    with pytest.raises(Forbidden):
        purge_all(archivist := make_user("archivist"))
    assert (purge_all(ours), ChangeSet.objects.first().maker) == (1, "administrator")
    assert purge_all() == 2
    read = [sorted(one.label for one in changes_for(by).filter(kind="purged_file")) for by in (ours, other, archivist)]
    assert read == [["eigen", "hier.jpg"], ["dort.jpg", "fremd"], []]
    client.force_login(ours)
    page = client.get(f"/verlauf/aenderung/{ChangeSet.objects.first().pk}/").text
    assert ("hier.jpg" in page, "dort.jpg" in page, "fremd" in page, "zuruecknehmen" in page) == (
        True,
        False,
        False,
        False,
    )


def test_a_file_on_its_way_to_a_unit_is_spared_for_a_day(letter):
    removed(letter)
    again, _never = stored(scan(), "wieder.jpg"), stored(b"Text", "nie.txt")
    assert purge_all() == 0
    StoredFile.objects.update(taken_in_at=timezone.now() - timedelta(hours=25))
    assert purge_all() == 2
    with pytest.raises(Refused, match=r"wieder\.jpg"):
        attach_files(letter, {letter: [again]}, by=SYSTEM)


def test_a_purge_in_the_middle_of_an_intake_takes_nothing_from_it(letter, monkeypatch):
    file, register = removed(letter), originals._register
    monkeypatch.setattr(originals, "_register", lambda *arguments: purge_all() and register(*arguments))
    attach(letter)
    assert (original_of(file).read_bytes(), StoredFile.objects.get().is_purged) == (scan(), False)


@pytest.mark.parametrize("meanwhile", ["intake", "redo"])
def test_what_is_wanted_again_in_the_middle_of_a_purge_stays(letter, monkeypatch, meanwhile):
    file, mark = removed(letter), purging._mark

    def wanted_then_marked(*arguments):
        stored(scan(), "a.jpg") if meanwhile == "intake" else redo(ChangeSet.objects.first().undoes, by=SYSTEM)
        return mark(*arguments)

    monkeypatch.setattr(purging, "_mark", wanted_then_marked)
    assert (purge_all(), original_of(file).exists()) == (0, True)


def test_a_purge_that_was_cut_short_is_finished_later(letter, monkeypatch):
    file = removed(letter)
    with monkeypatch.context() as patch, pytest.raises(PermissionError):
        patch.setattr(FolderStore, "erase", Mock(side_effect=PermissionError))
        purge_all()
    assert original_of(file).exists()
    erase_purged()
    assert not original_of(file).exists()


def test_all_means_those_that_the_question_was_about(letter, client, make_user):
    client.force_login(make_user("administrator"))
    first = removed(letter)
    assert "weg.jpg" in client.get("/verwaltung/dateien/", {"tabelle": "csv"}).getvalue().decode()
    question = client.post("/verwaltung/dateien/loeschen/", {"all": "1"})
    assert ("Eine Datei" in question.text, original_of(first).exists()) == (True, True)
    removed(letter, scan((9, 9, 9)), "später.jpg")
    client.post("/verwaltung/dateien/loeschen/", {"files": question.context["keys"], "confirmed": "1"})
    run_pending()
    assert (original_of(first).exists(), names_for(SYSTEM)) == (False, ["später.jpg"])


def test_the_command_lists_until_it_is_told_to_delete(letter, capsys):
    one, other = removed(letter), removed(letter, b"Text", "b.txt")
    (used,) = attach(letter, b"Anderes", "c.txt")
    call_command("purge_files", isil=letter.institution.isil)
    assert [line.split("\t")[2] for line in capsys.readouterr().out.splitlines()] == ["b.txt", "weg.jpg"]
    with pytest.raises(CommandError, match="unbenutzten"):
        call_command("purge_files", one.checksum, used.file.checksum, yes=True)
    call_command("purge_files", one.checksum[:12], yes=True)
    assert [original_of(file).exists() for file in (one, other, Attachment.objects.get().file)] == [False, True, True]
