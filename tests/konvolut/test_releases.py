"""From one release to the next, and from one database to the other."""

import json
import os
import shutil
import zipfile

import pytest

from konvolut.environment import PACKAGES
from tests.installation import ROOT, Installation

pytestmark = pytest.mark.database

NEXT_MIGRATION = """
from django.db import migrations, models

class Migration(migrations.Migration):
    dependencies = [("core", "{last}")]
    operations = [
        migrations.AddField("institution", "motto", models.TextField(null=True)),
        migrations.RunSQL("UPDATE core_institution SET name = name || ' (migriert)'"),
        migrations.RunPython(lambda apps, _editor: apps.get_model("core.Institution").objects.create(isil="DE-Saat")),
        migrations.CreateModel(
            "Shelf",
            [("id", models.BigAutoField(primary_key=True)), ("at", models.ForeignKey("institution", models.PROTECT))],
        ),
    ]
"""
NEXT_MODEL = """
from django.db import models

class Shelf(models.Model):
    at = models.ForeignKey(Institution, models.PROTECT)
"""


@pytest.fixture
def next_release(tmp_path):
    """This code with one more column and table, and a migration that changes and adds data and cannot be reversed."""
    code = tmp_path / "next"
    for name in (*PACKAGES, "fixtures", "locale"):
        shutil.copytree(ROOT / name, code / name)
    for name in ("manage.py", "pyproject.toml"):
        shutil.copy(ROOT / name, code)
    last = max(path.stem for path in (code / "core/migrations").glob("0*.py"))
    (code / "core/migrations/9000_next.py").write_text(NEXT_MIGRATION.format(last=last))
    with (code / "core/models/__init__.py").open("a") as models:
        models.write(NEXT_MODEL)
    return code


def test_the_next_release_backs_up_migrates_and_restores_and_this_one_refuses_its_data(
    installation, next_release, tmp_path
):
    later = Installation(installation.home, installation.settings["DATABASE_URL"], next_release)
    installation.run("set_institution", "DE-1a", "--name", "Archiv")

    later.run("backup", tmp_path / "later.zip")
    (before_upgrade,) = (installation.home / "backups").glob("*-upgrade.zip")
    assert b'"Archiv"' in zipfile.ZipFile(before_upgrade).read("tables/core_institution.jsonl")
    assert "neueren Version" in installation.run("verify", status=1)

    later.run("restore", before_upgrade, "--replace")
    assert later.run("set_institution", "DE-1a") == "DE-1a\tArchiv (migriert)\n"


def test_a_new_installation_runs_the_migrations_that_add_data(installation, next_release, tmp_path):
    new = Installation(installation.home, installation.settings["DATABASE_URL"], next_release)
    new.run("backup", tmp_path / "a.zip")
    assert b'"DE-Saat"' in zipfile.ZipFile(tmp_path / "a.zip").read("tables/core_institution.jsonl")


@pytest.mark.skipif(not os.environ.get("DATABASE_URL"), reason="needs DATABASE_URL")
def test_a_site_moves_to_postgresql_and_back(installation, tmp_path):
    first, last = Installation(tmp_path / "first"), Installation(tmp_path / "last")
    demo = first.run("load_demo").strip()
    first.run("backup", tmp_path / "1.zip")
    installation.run("restore", tmp_path / "1.zip")
    installation.run("backup", tmp_path / "2.zip")
    last.run("restore", tmp_path / "2.zip")

    there, back = (json.loads(zipfile.ZipFile(tmp_path / name).read("manifest.json")) for name in ("1.zip", "2.zip"))
    assert (back["checksums"], back["tables"]) == (there["checksums"], there["tables"])
    assert last.run("export_ead", demo, "--profile", "full") == first.run("export_ead", demo, "--profile", "full")
    installation.run("verify")
