"""The store in a bucket, on a real S3 server on loopback: that of rclone."""

import os
import random
import shutil
import socket
import subprocess
import uuid
from contextlib import suppress
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from core.accounts.rights import SYSTEM
from core.errors.faults import StoreAway
from core.files import derivatives
from core.files.store import Altered, name_for, store
from core.history.undo import undo
from core.models import ChangeSet
from core.operations.purge_files import purge_files
from konvolut import environment
from konvolut.backup import rotation
from tests.konvolut.test_serve import eventually
from tests.scans import attach, original_of, pdf, picture_in, scan

KEY, SECRET = "konvolut", "only-for-this-test"
FILM = b"\0\0\0\x20ftypisom" + random.Random(1).randbytes(9 * 1024**2)
"""Long enough to be sent in several parts."""


def listens(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True
    return False


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """Its address, and the folder whose folders are its buckets."""
    program = shutil.which("rclone")
    if not program or b"--auth-key" not in subprocess.run([program, "serve", "s3", "-h"], capture_output=True).stdout:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs rclone 1.65 or later on PATH, as an S3 server")
    folder = tmp_path_factory.mktemp("s3")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    options = [f"--addr=127.0.0.1:{port}", f"--auth-key={KEY},{SECRET}", "--config=", "--dir-cache-time=0s", "--quiet"]
    with subprocess.Popen([program, "serve", "s3", folder, *options]) as process:
        try:
            eventually(lambda: listens(port))
            yield f"http://127.0.0.1:{port}", folder
        finally:
            process.terminate()


@pytest.fixture
def bucket(server):
    (folder := server[1] / uuid.uuid4().hex).mkdir()
    return folder


@pytest.fixture
def switch(server, bucket, settings, monkeypatch, tmp_path):
    """Sets the site to the bucket, as the environment would; with an empty URL, back to the folder."""
    for name in ("AWS_CONFIG_FILE", "AWS_SHARED_CREDENTIALS_FILE"):
        monkeypatch.setenv(name, str(tmp_path / "none"))
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setenv("no_proxy", "127.0.0.1")

    def to(**other):
        for name, value in ({"URL": f"{server[0]}/{bucket.name}/archiv", "KEY": KEY, "SECRET": SECRET} | other).items():
            monkeypatch.setenv(f"KONVOLUT_S3_{name}", value)
        settings.STORAGES = settings.STORAGES | {"default": environment.file_store()}

    return to


def objects_in(folder):
    return sorted(path.name for path in Path(folder).rglob("*") if path.is_file())


def test_files_are_kept_shown_sent_checked_and_purged(switch, bucket, letter, client, home):
    switch()
    (film,) = attach(letter, FILM, "a.mp4", is_public=True)
    pages = attach(letter, pdf(2), "a.pdf", is_public=True)
    assert objects_in(bucket / "archiv") == sorted([film.file.checksum, pages[0].file.checksum])
    assert not (home / "files").exists()
    assert picture_in(client.get(f"/katalog/datei/{pages[1].pk}/bild/full/!90,90/0/default.jpg")).height == 90
    address = f"/katalog/datei/{film.pk}/original"
    assert client.get(address).getvalue() == FILM
    assert client.get(address, headers={"Range": "bytes=5000000-5000009"}).getvalue() == FILM[5_000_000:5_000_010]
    played = client.get(address, headers={"Range": "bytes=0-", "Sec-Fetch-Dest": "video"})
    assert (played["Content-Range"], played.getvalue()) == (f"bytes 0-8388607/{len(FILM)}", FILM[: 8 * 1024**2])
    call_command("verify", files=True)
    undo(ChangeSet.objects.first(), by=SYSTEM)
    purge_files([pages[0].file_id], by=SYSTEM)
    assert (objects_in(bucket), objects_in(home / derivatives.FOLDER)) == ([film.file.checksum], [])
    store().erase(name_for(film.file.checksum))
    assert client.get(address).status_code == 404
    with pytest.raises(CommandError):
        call_command("verify", files=True)


@pytest.mark.parametrize("content", [b"short", FILM], ids=["short", "long"])
def test_nothing_is_stored_under_another_contents_checksum(switch, bucket, content, tmp_path):
    switch()
    (path := tmp_path / "content").write_bytes(content)
    with pytest.raises(Altered), path.open("rb") as file:
        store().put(name_for("a" * 64), file)
    assert objects_in(bucket) == []


def test_files_move_into_the_bucket_and_back(switch, bucket, letter, home):
    (page,), (text,) = attach(letter), attach(letter, b"Text", "a.txt")
    original_of(text.file).write_bytes(b"Test")
    (bucket / "archiv").mkdir()
    (bucket / "archiv" / "foreign").write_bytes(b"not ours")
    switch()
    with pytest.raises(CommandError, match="nicht verschoben"):
        call_command("move_files", to="s3")
    assert (objects_in(bucket), objects_in(home / "files")) == ([page.file.checksum, "foreign"], [text.file.checksum])
    call_command("move_files", to="folder")
    switch(URL="")
    assert (objects_in(bucket), original_of(page.file).read_bytes()) == (["foreign"], scan())


@pytest.mark.django_db(transaction=True)
def test_a_backup_goes_from_either_store_into_the_other(switch, bucket, letter, tmp_path, home):
    switch()
    (page,) = attach(letter)
    call_command("backup", tmp_path / "a.zip")
    daily = rotation.make_backup("daily")
    store().erase(name_for(page.file.checksum))
    call_command("restore", daily, replace=True)
    assert objects_in(bucket) == [page.file.checksum]
    shutil.rmtree(home / "backups")
    switch(URL="")
    call_command("restore", tmp_path / "a.zip", replace=True)
    assert original_of(page.file).read_bytes() == scan()


def test_a_store_that_cannot_be_used_says_why_and_loses_no_file(switch, server, letter, client, tmp_path):
    switch()
    (text,) = attach(letter, b"Text", "a.txt", is_public=True)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        faults = {
            "verweigert": {"SECRET": "wrong"},
            "diesen Bucket nicht": {"URL": f"{server[0]}/other"},
            "antwortet nicht": {"URL": f"http://127.0.0.1:{deaf.getsockname()[1]}/scans"},
        }
        for cause, wrong in faults.items():
            switch(**wrong)
            response = client.get(f"/katalog/datei/{text.pk}/original")
            assert (response.status_code, cause in response.text) == (503, True)
    switch(SECRET="wrong")
    with pytest.raises(StoreAway):
        attach(letter)
    for command in (["verify", "--files"], ["backup", tmp_path / "a.zip"]):
        with pytest.raises(CommandError, match="verweigert"):
            call_command(*command)
    rotation.make_daily_backup()
    assert (len(rotation.kept_backups()), "verweigert" in rotation.last_failure()) == (1, True)


@pytest.mark.parametrize(
    ("url", "secret", "installed", "told"),
    [
        ("s3://scans", "geheim", True, "KONVOLUT_S3_URL"),
        ("https://s3.example.org", "geheim", True, "KONVOLUT_S3_URL"),
        ("https://anna:geheim@s3.example.org/scans", "geheim", True, "KONVOLUT_S3_URL"),
        ("https://s3.example.org/scans", "", True, "KONVOLUT_S3_SECRET"),
        ("https://s3.example.org/scans", "geheim", False, "pip install"),
    ],
)
def test_a_setting_that_cannot_work_stops_the_start(monkeypatch, url, secret, installed, told):
    for name, value in {"URL": url, "KEY": "anna", "SECRET": secret}.items():
        monkeypatch.setenv(f"KONVOLUT_S3_{name}", value)
    monkeypatch.setattr(environment, "find_spec", lambda _name: installed)
    with pytest.raises(environment.BadSetting, match=told) as refusal:
        environment.file_store()
    assert "geheim" not in str(refusal.value)
