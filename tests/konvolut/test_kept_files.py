"""Originals in backups, in the pool that the automatic ones share, and under `verify --files`."""

import shutil
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from cataloguing.models import Attachment
from core.accounts.rights import SYSTEM
from core.files import derivatives, pyramids
from core.files.store import name_for
from core.history.undo import undo
from core.models import ChangeSet, StoredFile
from core.operations.purge_files import purge_files
from konvolut.backup import pool, rotation
from tests.konvolut.contents import contents
from tests.makers import make_unit
from tests.scans import attach, original_of, pdf, scan

pytestmark = [pytest.mark.database, pytest.mark.django_db(transaction=True)]


@pytest.fixture(autouse=True)
def home(settings, tmp_path):
    settings.KONVOLUT_HOME = tmp_path / "home"
    settings.KONVOLUT_HOME.mkdir()
    return settings.KONVOLUT_HOME


@pytest.fixture
def page(collection):
    return attach(make_unit(collection, "Brief an Erna"), name="vorn.jpg")[0]


def lose_everything(home):
    call_command("flush", interactive=False)
    shutil.rmtree(home)
    home.mkdir()


def pooled(file):
    return pool.backup_folder() / pool.POOL / name_for(file.checksum)


def spoil(path):
    path.write_bytes(path.read_bytes()[:-1] + b"!")


def test_a_backup_holds_the_originals_undeflated_and_no_derivative(page, home, tmp_path, client, archivist):
    attach(page.unit, b"Text " * 1000, "a.txt")
    before = contents()
    call_command("backup", tmp_path / "a.zip")
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        held = [member for member in archive.infolist() if not member.filename.startswith(("tables/", "manifest"))]
    assert sorted(member.compress_size for member in held) == sorted(StoredFile.objects.values_list("size", flat=True))
    lose_everything(home)
    call_command("restore", tmp_path / "a.zip")
    assert (contents(), original_of(page.file).read_bytes()) == (before, scan())
    client.force_login(archivist)
    assert client.get(f"/dateien/{page.pk}/bild/full/max/0/default.jpg").status_code == 200


def test_a_restore_mends_an_original_and_leaves_later_files_to_a_purge(page, tmp_path):
    call_command("backup", tmp_path / "a.zip")
    later = attach(page.unit, content := pdf(2), "später.pdf")[0].file
    spoil(original_of(page.file))
    call_command("restore", tmp_path / "a.zip", replace=True)
    assert (original_of(page.file).read_bytes(), original_of(later).exists()) == (scan(), True)
    assert StoredFile.objects.get(checksum=later.checksum).taken_in_as == "später.pdf"
    assert [one.picture.number for one in attach(page.unit, content, "wieder.pdf")] == [0, 1]


@pytest.mark.parametrize("harm", [spoil, lambda path: path.unlink()], ids=["damaged", "missing"])
def test_a_backup_without_an_original_says_so_when_made_and_when_restored(page, tmp_path, home, capsys, harm):
    harm(original_of(page.file))
    with pytest.raises(CommandError, match=r"vorn\.jpg"):
        call_command("backup", tmp_path / "a.zip")
    lose_everything(home)
    for options in ({"check": True}, {}):
        with pytest.raises(CommandError, match=r"vorn\.jpg.*--allow-missing"):
            call_command("restore", tmp_path / "a.zip", **options)
    assert not Attachment.objects.exists()
    capsys.readouterr()
    call_command("restore", tmp_path / "a.zip", allow_missing=True)
    assert (Attachment.objects.count(), "vorn.jpg" in capsys.readouterr().err) == (1, True)


def test_automatic_backups_share_one_copy_which_goes_with_the_last_that_needs_it(page, settings):
    settings.KONVOLUT_BACKUPS_KEPT = 2
    attached = ChangeSet.objects.first()
    first = rotation.make_backup("daily")
    copied = pooled(page.file).stat()
    renamed = rotation.make_backup("upgrade").rename(first.with_name("behalten.zip"))
    assert (pooled(page.file).stat().st_ino, scan() in first.read_bytes()) == (copied.st_ino, False)
    undo(attached, by=SYSTEM)
    purge_files([page.file_id], by=SYSTEM)
    for _day in range(2):
        rotation.make_backup("daily")
    assert (first.exists(), pooled(page.file).exists()) == (False, True)
    renamed.write_bytes(b"unreadable")
    rotation.make_backup("daily")
    assert pooled(page.file).exists()
    renamed.unlink()
    rotation.make_backup("daily")
    assert not pooled(page.file).exists()


def test_a_daily_backup_is_restored_with_the_pool_beside_it(page, home, tmp_path):
    name = rotation.make_backup("daily").name
    shutil.move(home / "backups", tmp_path / "saved")
    lose_everything(home)
    with pytest.raises(CommandError, match=r"vorn\.jpg"):
        call_command("restore", shutil.copy(tmp_path / "saved" / name, tmp_path))
    call_command("restore", tmp_path / "saved" / name)
    assert original_of(page.file).read_bytes() == scan()


def test_the_download_of_a_daily_backup_is_whole_or_says_what_it_lacks(page, home, client, make_user):
    (text,) = attach(page.unit, b"Text", "Notiz.txt")
    client.force_login(make_user("administrator"))
    address = f"/verwaltung/sicherungen/{rotation.make_backup('daily').name}"
    original_of(page.file).unlink()
    pooled(text.file).unlink()
    whole = client.get(address).getvalue()
    original_of(text.file).unlink()
    assert "Notiz.txt" in client.get(address).text
    lacking = client.get(address, {"unvollstaendig": 1}).getvalue()

    def restored(content, **typed):
        lose_everything(home)
        typed["backup"] = SimpleUploadedFile("a.zip", content)
        return client.post("/einrichten/sicherung/", typed, HTTP_HOST="127.0.0.1:8000").text

    assert "wurde wiederhergestellt" in restored(whole)
    assert [original_of(one.file).read_bytes() for one in (page, text)] == [scan(), b"Text"]
    assert ("Notiz.txt" in restored(lacking), Attachment.objects.count()) == (True, 0)
    assert ("Notiz.txt" in restored(lacking, allow_missing="on"), Attachment.objects.count()) == (True, 2)


def test_the_pool_does_not_fill_the_disk_and_the_tables_are_backed_up_all_the_same(page, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(pool, "RESERVE", 1024**6)
        rotation.make_daily_backup()
    assert (len(rotation.kept_backups()), pooled(page.file).exists()) == (1, False)
    assert all(word in rotation.last_failure() for word in ("vorn.jpg", "zu wenig Platz"))
    rotation.make_backup("manual")
    assert (rotation.last_failure(), pooled(page.file).exists()) == ("", True)


def test_verify_names_file_and_unit_and_a_repair_takes_what_the_pool_has(page, capsys):
    rotation.make_backup("daily")
    text = attach(page.unit, content := pdf(2), "Heft.pdf")[0]
    call_command("verify", files=True)
    spoil(original_of(page.file))
    original_of(text.file).unlink()
    call_command("verify")
    capsys.readouterr()
    with pytest.raises(CommandError, match="--files --repair"):
        call_command("verify", files=True)
    unit = f"{page.unit.identifier} Brief an Erna"
    assert capsys.readouterr().out.splitlines() == [
        f"Das Original stimmt nicht mit seiner Prüfsumme überein: vorn.jpg ({unit}) [{page.file.checksum}]",
        f"Das Original fehlt: Heft.pdf ({unit}) [{text.file.checksum}]",
    ]
    with pytest.raises(CommandError, match="noch einmal hinzu"):
        call_command("verify", files=True, repair=True)
    assert original_of(page.file).read_bytes() == scan()
    attach(page.unit, content, "Heft.pdf")
    call_command("verify", files=True)


def test_a_damaged_copy_in_the_pool_is_found_not_downloaded_and_mended(page, client, make_user):
    daily = rotation.make_backup("daily")
    spoil(pooled(page.file))
    client.force_login(make_user("administrator"))
    assert scan() in client.get(f"/verwaltung/sicherungen/{daily.name}").getvalue()
    for command in (["verify", "--files"], ["restore", daily, "--check"]):
        with pytest.raises(CommandError):
            call_command(*command)
    call_command("verify", files=True, repair=True)
    call_command("restore", daily, check=True)


def test_a_repair_makes_derivatives_anew(page):
    path = pyramids.path_of(page.file.checksum, 0)
    whole = path.read_bytes()
    path.write_bytes(whole[:-300])
    with pytest.raises(CommandError):
        call_command("verify", files=True)
    for _state in ("damaged", "missing"):
        call_command("verify", files=True, repair=True)
        assert path.read_bytes() == whole
        derivatives.remove(page.file.checksum)
