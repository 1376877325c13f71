import gettext
import os
import re
import shutil
import subprocess
import sys
from datetime import datetime

import polib
import pytest
from django.utils import translation
from django.utils.formats import date_format

from konvolut.environment import PACKAGES, compile_if_stale
from tests.installation import ROOT

CATALOGUE = "locale/de/LC_MESSAGES/django.po"


def messages(folder):
    if not shutil.which("xgettext"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs GNU gettext")
    return subprocess.run([sys.executable, ROOT / "scripts/messages"], cwd=folder, capture_output=True, text=True)


def test_the_catalogue_translates_every_text_and_no_other(tmp_path):
    for name in (*PACKAGES, "templates", "locale"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    result = messages(tmp_path)
    assert result.returncode == 0, result.stdout + result.stderr
    assert (tmp_path / CATALOGUE).read_bytes() == (ROOT / CATALOGUE).read_bytes(), "Run scripts/messages."


def test_no_text_stands_only_in_an_f_string():
    """Debian 12's xgettext does not look into those."""
    sources = (path.read_text(encoding="utf-8") for name in PACKAGES for path in (ROOT / name).rglob("*.py"))
    texts = {text for source in sources for text in re.findall(r"(?:\b_|gettext)\('([^']+)'\)", source)}
    assert texts - {entry.msgid for entry in polib.pofile(str(ROOT / CATALOGUE)) if not entry.msgctxt} == set()


def test_untranslated_texts_and_wrong_placeholders_are_found(tmp_path):
    shutil.copytree(ROOT / "locale", tmp_path / "locale")
    (tmp_path / "a.py").write_text('_("Save"), ngettext("One zebra", "Many zebras", 2), _("%(counted)s changed.")')
    (tmp_path / "b.html").write_text('{% translate "Okapi" context "zoo" %}')
    assert messages(tmp_path).stdout == "Not translated: 'Okapi'\nNot translated: 'One zebra'\n"
    (tmp_path / "a.py").write_text('_("%(counted)s changed.")')
    (tmp_path / "b.html").unlink()
    assert messages(tmp_path).returncode == 0
    catalogue = tmp_path / CATALOGUE
    catalogue.write_bytes(catalogue.read_bytes().replace(b'msgstr "%(counted)s', b'msgstr "%(count)s'))
    assert messages(tmp_path).returncode == 1


def test_the_catalogue_is_compiled_again_when_it_changes(tmp_path):
    catalogue, compiled = tmp_path / "django.po", tmp_path / "django.mo"
    for german in ("Brief", "Schreiben"):
        catalogue.write_text(f'msgid "Letter"\nmsgstr "{german}"\n', encoding="utf-8")
        compile_if_stale(catalogue)
        with compiled.open("rb") as file:
            assert gettext.GNUTranslations(file).gettext("Letter") == german
        os.utime(compiled, (0, 0))


def test_english_dates_put_the_day_first():
    with translation.override("en"):
        assert date_format(datetime(2024, 4, 3, 19, 5), "SHORT_DATETIME_FORMAT") == "3 Apr 2024, 19:05"
