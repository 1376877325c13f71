import gettext
import os
import subprocess
import sys
from datetime import datetime

from django.utils import translation
from django.utils.formats import date_format

from konvolut.translations import compile_if_stale, compiled_path
from tests.installation import ROOT


def messages(*paths):
    command = [sys.executable, ROOT / "scripts/messages", *paths]
    return subprocess.run(command, capture_output=True, encoding="utf-8")


def test_every_text_has_one_german_wording():
    result = messages()
    assert result.returncode == 0, result.stdout + result.stderr


def test_untranslated_texts_are_found_in_code_and_templates(tmp_path):
    (tmp_path / "a.py").write_text('_("Save"), ngettext("One zebra", "Many zebras", 2)')
    (tmp_path / "b.html").write_text(
        '{% translate "Okapi" context "zoo" %}{% blocktranslate %}{{ n }} gnus{% endblocktranslate %}'
    )
    listed = [line for line in messages(tmp_path).stdout.splitlines() if line.startswith("msgid ")]
    assert listed == ['msgid "One zebra"', 'msgid "Okapi"', 'msgid "%(n)s gnus"']


def test_catalogues_are_merged_again_when_one_changes(tmp_path):
    (tmp_path / "de").mkdir()
    for name, english, german in (("a", "Letter", "Brief"), ("b", "Box", "Kästchen")):
        (tmp_path / "de" / f"{name}.po").write_text(f'msgid "{english}"\nmsgstr "{german}"\n', encoding="utf-8")
        compile_if_stale(tmp_path)
        os.utime(compiled_path(tmp_path), (0, 0))
    with compiled_path(tmp_path).open("rb") as file:
        assert list(map(gettext.GNUTranslations(file).gettext, ("Letter", "Box"))) == ["Brief", "Kästchen"]


def test_english_dates_put_the_day_first():
    with translation.override("en"):
        assert date_format(datetime(2024, 4, 3, 19, 5), "SHORT_DATETIME_FORMAT") == "3 Apr 2024, 19:05"
