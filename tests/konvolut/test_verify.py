import threading

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.utils import translation

from authority.models import Record
from authority.models.names import Name, NameWord, RecordText, Word
from cataloguing.models import Link, Unit
from cataloguing.models.search import Posting, SearchEntry
from cataloguing.operations.add_letter import add_letter
from cataloguing.operations.load_demo import load_demo
from core.accounts.rights import SYSTEM
from core.db import projections
from core.db.projections import Projection, find_damage, repair
from portal.models import OaiItem
from tests.makers import link, make_record, make_unit

pytestmark = pytest.mark.database


@pytest.fixture
def letter(collection):
    file = make_unit(collection, "Mappe", "file", audience="internal")
    return make_unit(file, "Brief", actors=[link(make_record("Muster, Erna", dates="1880-1950"), "Verfasser")])


@pytest.mark.parametrize(
    "damage",
    [
        lambda unit: Unit.stored.filter(pk=unit.pk).update(path="ff/"),
        lambda unit: Unit.stored.filter(pk=unit.pk).update(hidden_until=0),
        lambda unit: Unit.stored.filter(pk=unit.pk).update(title="Falsch"),
        lambda unit: Link.objects.all().delete(),
        lambda unit: Link.objects.update(role="adressat"),
        lambda unit: Posting.objects.filter(term="tbrief").delete(),
        lambda unit: Posting.objects.filter(term="tbrief").update(term="tfalsch"),
        lambda unit: SearchEntry.objects.all().delete(),
        lambda unit: Name.objects.all().delete(),
        lambda unit: NameWord.objects.filter(word="erna").delete(),
        lambda unit: Word.objects.all().delete(),
        lambda unit: Record.objects.update(dates="1900-"),
        lambda unit: RecordText.objects.update(folded="falsch"),
        lambda unit: OaiItem.objects.all().delete(),
        lambda unit: OaiItem.objects.update(record_digest=1),
    ],
)
def test_derived_damage_is_found_and_repaired(letter, damage):
    call_command("verify")
    damage(letter)
    with pytest.raises((CommandError, SystemExit)):
        call_command("verify")
    call_command("verify", "--repair")
    assert find_damage() == []
    assert Unit.objects.get(pk=letter.pk).path == letter.path


def test_a_cycle_is_reported_as_beyond_repair(letter):
    Unit.stored.filter(pk=letter.parent_id).update(parent=letter)
    assert [finding.is_derivable for finding in repair()] == [False, False]


def test_a_built_title_that_has_missed_a_renaming_is_built_anew(collection):
    writer = make_record("Muster, Erna")
    letter = add_letter(collection, {"writers": [{"record": writer.pk}]}, by=SYSTEM)
    Record.objects.update(description={"name": [{"text": "Muster, Mia"}]}, name="Muster, Mia")
    assert any(letter.identifier in damage.message for damage in find_damage())
    assert repair() == []
    assert Unit.objects.get(pk=letter.pk).title == "Brief von Mia Muster an Unbekannt"


def test_people_save_while_verify_runs_and_it_takes_that_for_no_damage(transactional_db, letter, monkeypatch):
    def save():
        make_unit(letter.parent, "Inzwischen")
        connection.close()

    def wait_for_a_save():
        writer = threading.Thread(target=save)
        writer.start()
        writer.join()
        assert not Unit.objects.filter(title="Inzwischen").exists()
        return []

    first, *others = projections._PROJECTIONS
    monkeypatch.setattr(projections, "_PROJECTIONS", [first, Projection("test", [], list, wait_for_a_save), *others])
    assert find_damage() == []
    assert Unit.objects.filter(title="Inzwischen").exists()


@pytest.mark.parametrize("language", ["en", None])
def test_derived_data_does_not_depend_on_the_language_of_whoever_saved(db, language):
    with translation.override(language):
        load_demo()
        make_record("Muster, Erna", elements={"status": "published"})
    assert find_damage() == []
    assert RecordText.objects.filter(element="status", folded="veroffentlicht").exists()
