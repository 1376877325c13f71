import os
import socket

import pytest

from konvolut import cli, environment
from tests.installation import Installation


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("DATABASE_URL", "postgres://anna:geheim@db:port/archiv", lambda: environment.database(None)),
        ("DATABASE_URL", "mysql://anna:geheim@db/archiv", lambda: environment.database(None)),
        ("DATABASE_URL", "geheim", lambda: environment.database(None)),
        ("KONVOLUT_URL", "archiv.example.org", environment.public_url),
        ("KONVOLUT_URL", "https://example.org/archiv", environment.public_url),
        ("KONVOLUT_URL", "https://example.org:port", environment.public_url),
        ("KONVOLUT_GND_URL", "aus", environment.gnd_url),
        ("KONVOLUT_HOME", __file__, environment.home),
        ("KONVOLUT_SCHEMAS", __file__, lambda: environment.folder("KONVOLUT_SCHEMAS")),
        ("KONVOLUT_BACKUPS_KEPT", "-1", lambda: environment.number("KONVOLUT_BACKUPS_KEPT", 14)),
        ("KONVOLUT_TIME_ZONE", "Wien", environment.time_zone),
        ("KONVOLUT_PROXY", "nginx", environment.proxy),
    ],
)
def test_a_malformed_setting_is_named_without_its_password(monkeypatch, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(environment.BadSetting, match=f"Die Einstellung {name} ") as refusal:
        read()
    assert "geheim" not in str(refusal.value)


def test_the_secret_key_is_private_lasting_and_its_own(tmp_path):
    (tmp_path / "other").mkdir()
    assert environment.secret_key(tmp_path) == environment.secret_key(tmp_path)
    assert environment.secret_key(tmp_path) != environment.secret_key(tmp_path / "other")
    assert os.name != "posix" or (tmp_path / "secret.key").stat().st_mode & 0o777 == 0o600


def test_what_stops_a_command_is_said_in_a_sentence(tmp_path):
    site = Installation(tmp_path)
    assert "KONVOLUT_URL" in site.run("serve", status=1, settings={"KONVOLUT_URL": "archiv"})
    assert "set_institution" in site.run("unbekannt", status=2)
    assert "FILE" in site.run("backup", status=2)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "ist belegt" in site.run("serve", "--port", taken.getsockname()[1], status=1)
    (tmp_path / "konvolut.sqlite3").write_bytes(b"no database" * 1000)
    assert "Datenbankdatei ist beschädigt" in site.run("verify", status=1)


def test_the_deployment_check_is_clean_behind_a_proxy(tmp_path):
    settings = {"KONVOLUT_URL": "https://archiv.example.org"}
    assert "no issues" in Installation(tmp_path).run("check", "--deploy", "--fail-level=WARNING", settings=settings)


def test_the_overview_of_commands_sets_each_name_apart_from_its_text():
    listed = [line.split()[0] for line in cli._overview().splitlines()[2:]]
    assert {"serve", "export_gnd_proposals", "import_marc_authority"} <= set(listed)
