import hashlib
import json
import os
import threading
import zipfile
from datetime import UTC, datetime, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.db import connection
from django.utils import timezone
from lxml import etree

from cataloguing.models import Unit
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.keep_searches import keep_search, saved_searches_of
from cataloguing.operations.load_demo import load_demo
from cataloguing.search.forms import find_units
from core.accounts.rights import SYSTEM
from core.db.projections import find_damage
from core.history.trash import restore, trash_for
from core.jobs import start_job
from core.models import Job, Term, User
from core.operations.site import change_site
from core.operations.terms import add_term, remove_term
from konvolut.backup import restoring, rotation, writing
from konvolut.backup.jobs import back_up_now
from konvolut.first_run import setup_code
from portal.models import OaiItem
from tests.jobs import run_pending
from tests.konvolut.contents import contents
from tests.konvolut.test_serve import eventually
from tests.makers import make_unit

pytestmark = [pytest.mark.database, pytest.mark.django_db(transaction=True)]


@pytest.fixture(autouse=True)
def home(settings, tmp_path):
    settings.KONVOLUT_HOME = tmp_path / "home"
    (settings.KONVOLUT_HOME / "deliveries").mkdir(parents=True)
    (settings.KONVOLUT_HOME / "deliveries" / "Müller.xml").write_bytes(b"<ead/>")
    return settings.KONVOLUT_HOME


@pytest.fixture
def backup(tmp_path, collection):
    make_unit(collection, "Brief")
    call_command("backup", tmp_path / "a.zip")
    return tmp_path / "a.zip"


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members.pop("manifest.json"))
    change(members, manifest)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, content)
    return path


def with_checksum(name, content):
    def change(members, manifest):
        members[name] = content(members.get(name))
        manifest["checksums"][name] = hashlib.sha256(members[name]).hexdigest()

    return change


def test_a_restored_site_is_the_same_site(tmp_path, home, archivist):
    demo = load_demo()
    delete_units([make_unit(demo, "Zwischenstück \\ \t 😀")], by=SYSTEM)
    change_site(by=SYSTEM, logo=b"\x89PNG\r\n\x00\xff", imprint="Zeile\nZeile")
    gone = add_term("remarks", by=SYSTEM, label="weg").pk
    remove_term(Term.objects.get(pk=gone), by=SYSTEM)
    keep_search("Briefe", "q=Brief", by=archivist)
    before = contents()
    call_command("backup", tmp_path / "a.zip")
    call_command("flush", interactive=False)
    (home / "deliveries" / "Müller.xml").rename(home / "deliveries" / "später.xml")

    call_command("restore", tmp_path / "a.zip")

    assert contents() == before
    assert [(path.name, path.read_bytes()) for path in (home / "deliveries").iterdir()] == [("Müller.xml", b"<ead/>")]
    assert add_term("remarks", by=SYSTEM, label="neu").pk == gone + 1
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert len(find_units(SYSTEM, "zwischenstuck", 5)) == 1
    assert [search.parameters for search in saved_searches_of(archivist)] == ["q=Brief"]
    assert find_damage() == []


def test_a_site_is_replaced_only_on_request_and_is_kept(backup, collection):
    make_unit(collection, "Später")
    with pytest.raises(CommandError, match="--replace"):
        call_command("restore", backup)
    call_command("restore", backup, replace=True)
    assert not Unit.objects.filter(title="Später").exists()
    call_command("restore", rotation.kept_backups()[0].path, replace=True)
    assert Unit.objects.filter(title="Später").exists()


def test_a_faulty_backup_changes_nothing(backup, collection, home):
    units = "tables/cataloguing_unit.jsonl"
    faults = [
        (lambda members, _manifest: members.update({units: members[units].replace(b"Brief", b"Brei!")}), units),
        (lambda members, _manifest: members.pop("files/deliveries/Müller.xml"), "Müller.xml"),
        (lambda _members, manifest: manifest.update(format=2), "neueren Version"),
        (lambda _members, manifest: manifest.update(release="99.0"), "neueren Version"),
        (lambda _members, manifest: manifest["migrations"].append(["core", "9999_future"]), "neueren Version"),
        (lambda _members, manifest: manifest.pop("made_at"), "keine Sicherung"),
        (lambda _members, manifest: manifest["tables"]["core_term"]["columns"].pop(), "core_term"),
        (with_checksum("files/jobs/../../secret.key", lambda _old: b"x"), "secret.key"),
        (with_checksum(units, lambda old: old.splitlines(keepends=True)[0]), units),
        (with_checksum(units, lambda old: old + b"[1, 2\n"), units),
    ]
    whole = backup.read_bytes()
    make_unit(collection, "Später")
    before = contents()
    for change, message in faults:
        with pytest.raises(CommandError, match=message):
            call_command("restore", rewritten(backup, change), replace=True)
        backup.write_bytes(whole)
    for content in (whole[: len(whole) // 2], b"", b"<ead/>"):
        backup.write_bytes(content)
        with pytest.raises(CommandError, match="keine Sicherung"):
            call_command("restore", backup, replace=True)
    assert contents() == before
    assert (home / "deliveries" / "Müller.xml").exists()
    assert find_damage() == []


def test_people_save_during_a_backup_and_it_holds_the_moment_before(tmp_path, collection, monkeypatch):
    def write_meanwhile():
        make_unit(collection, "Währenddessen")
        connection.close()

    def dumped_rows(model, original=writing.dumped_rows):
        yield from original(model)
        if model is Unit:  # its history comes later in the file
            (writer := threading.Thread(target=write_meanwhile)).start()
            writer.join()

    before = contents(but=["Counter", "OaiItem"])
    monkeypatch.setattr(writing, "dumped_rows", dumped_rows)
    call_command("backup", tmp_path / "a.zip")
    monkeypatch.undo()
    assert Unit.objects.count() == 2
    call_command("restore", tmp_path / "a.zip", replace=True)
    assert contents(but=["Counter", "OaiItem"]) == before


def test_one_backup_a_day_and_the_oldest_go(collection, settings, monkeypatch):
    settings.KONVOLUT_BACKUPS_KEPT = 2
    asked_for = rotation.make_backup("manual")
    days = [timezone.now() + timedelta(days=number) for number in (1, 2, 3, 3)]
    for day in days:
        monkeypatch.setattr(timezone, "now", lambda day=day: day)
        rotation.make_daily_backup()
    assert [kept.made_at for kept in rotation.kept_backups()[:2]] == [days[2], days[1]]
    assert [kept.path for kept in rotation.kept_backups()[2:]] == [asked_for]
    assert os.name != "posix" or asked_for.stat().st_mode & 0o077 == 0


def test_administrators_see_a_failed_daily_backup_until_one_succeeds(client, collection, make_user, settings, home):
    client.force_login(make_user("administrator"))
    settings.KONVOLUT_BACKUPS = str(home / "nicht" / "eingehängt")
    rotation.make_daily_backup()
    assert "Sicherung ist fehlgeschlagen" in client.get("/verwaltung/sicherungen/").text
    settings.KONVOLUT_BACKUPS = ""
    rotation.make_daily_backup()
    page = client.get("/verwaltung/sicherungen/").text
    assert ("Sicherung ist fehlgeschlagen" in page, "Alter der letzten Sicherung" in page) == (False, True)


def test_identifiers_that_were_handed_out_after_the_backup_are_not_used_again(backup, collection):
    delivered = make_unit(collection, "Später")
    call_command("restore", backup, replace=True)
    new = make_unit(collection, "Etwas anderes")
    assert (new.identifier != delivered.identifier, new.pk != delivered.pk) == (True, True)


def test_a_backup_is_named_by_its_local_time(tmp_path, collection, monkeypatch, capsys):
    monkeypatch.setattr(timezone, "now", lambda: datetime(2024, 7, 1, 22, 30, tzinfo=UTC))
    call_command("backup", tmp_path / "b.zip")
    call_command("restore", tmp_path / "b.zip", "--check")
    assert "02.07.2024 00:30" in capsys.readouterr().out


def test_after_a_restore_over_a_site_harvesters_learn_of_what_went_and_what_came_back(client, backup, collection):
    letter, later = Unit.objects.get(title="Brief"), make_unit(collection, "Später")
    delete_units([letter], by=SYSTEM)
    OaiItem.objects.update(datestamp=1_000_000_000)
    call_command("backup", backup.with_name("b.zip"))

    def harvested():
        reply = client.get("/oai", {"verb": "ListIdentifiers", "metadataPrefix": "oai_dc", "from": "2020-01-01"})
        headers = etree.fromstring(reply.content).iter("{*}header")
        return {header[0].text.rpartition(":")[2]: header.get("status") for header in headers}

    call_command("restore", backup, replace=True)
    assert harvested() == {collection.identifier: None, letter.identifier: None, later.identifier: "deleted"}
    call_command("restore", backup.with_name("b.zip"), replace=True)
    assert harvested() == {collection.identifier: None, letter.identifier: "deleted", later.identifier: None}


def test_a_backup_that_a_mac_has_unpacked_and_packed_again_is_restored(backup, tmp_path, home):
    with zipfile.ZipFile(backup) as archive, zipfile.ZipFile(tmp_path / "again.zip", "w") as again:
        again.mkdir("Sicherung")
        for name in ("__MACOSX/Sicherung/._manifest.json", "Sicherung/.DS_Store"):
            again.writestr(name, b"\0")
        for name in archive.namelist():
            again.writestr(f"Sicherung/{name}".replace("ü", "u??"), archive.read(name))
    backup.write_bytes((tmp_path / "again.zip").read_bytes().replace(b"u??", "u\u0308".encode()))
    (home / "deliveries" / "Müller.xml").unlink()
    call_command("restore", backup, replace=True)
    assert (home / "deliveries" / "Müller.xml").read_bytes() == b"<ead/>"
    with pytest.raises(CommandError, match="entpackte Sicherung"):
        call_command("restore", tmp_path)


def test_a_backup_made_on_request_does_not_come_back_as_an_interrupted_job(collection):
    start_job(back_up_now, title="Sicherung", by=SYSTEM)
    run_pending()
    call_command("restore", rotation.kept_backups()[0].path, replace=True)
    assert not Job.objects.exists()


def test_the_backup_of_an_empty_installation_comes_with_a_warning(tmp_path, capsys):
    call_command("backup", tmp_path / "a.zip")
    assert "ist aber leer" in capsys.readouterr().err


def sent_to_set_up(client, content, **more):
    typed = {"backup": SimpleUploadedFile("gestern.zip", content), "code": more.pop("code", "")}
    return client.post("/einrichten/sicherung/", typed, HTTP_HOST="127.0.0.1:8000", **more)


def test_the_first_page_restores_a_backup_under_the_guard_of_the_set_up(client, archivist, backup, collection):
    whole, afar = backup.read_bytes(), {"REMOTE_ADDR": "192.0.2.7"}
    make_unit(collection, "Später")
    assert sent_to_set_up(client, whole).status_code == 302
    archivist.delete()
    before = contents()
    assert "nicht der Code" in sent_to_set_up(client, whole, code="1234", **afar).text
    assert "„gestern.zip“ ist keine Sicherung" in sent_to_set_up(client, whole[:-100]).text
    assert contents() == before

    assert "wurde wiederhergestellt" in sent_to_set_up(client, whole, code=setup_code(), **afar).text
    assert (User.objects.get().username, Unit.objects.filter(title="Später").exists()) == ("archivist", False)
    assert [kept.occasion for kept in rotation.kept_backups()] == ["restore"]


def test_a_site_that_is_set_up_while_the_backup_is_checked_is_not_replaced(client, backup, make_user, monkeypatch):
    monkeypatch.setattr(restoring, "make_backup", lambda *_occasion, **_sparing: make_user("administrator"))
    assert "bereits eingerichtet" in sent_to_set_up(client, backup.read_bytes()).text
    assert User.objects.get().username == "administrator"


def test_a_restore_removes_what_a_killed_one_left(backup, home):
    (home / ".restore-killed" / "files").mkdir(parents=True)
    call_command("restore", backup, replace=True)
    assert not list(home.glob(".restore-*"))


def test_a_backup_that_is_told_to_end_leaves_no_part_of_its_file(installation, tmp_path):
    installation.run("migrate")
    (installation.home / "files").mkdir(exist_ok=True)
    with (installation.home / "files" / "endless").open("wb") as sparse:
        sparse.truncate(100 * 1024**3)
    with installation.start("backup", tmp_path / "archiv.zip") as process:
        eventually(lambda: list(tmp_path.glob(".*.part")))
        process.terminate()
    (installation.home / "files" / "endless").unlink()
    assert (process.returncode, list(tmp_path.glob(".*.part")), list(tmp_path.glob("*.zip"))) == (143, [], [])
