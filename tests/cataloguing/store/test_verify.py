import pytest
from django.core.management import CommandError, call_command

from authority.models.names import Name
from cataloguing.models import Link, Unit
from cataloguing.models.search import Posting, SearchEntry
from cataloguing.store.verify import find_damage, repair
from tests.makers import link, make_record, make_unit


@pytest.fixture
def letter(collection):
    file = make_unit(collection, "Mappe", "file", audience="internal")
    return make_unit(file, "Brief", actors=[link(make_record("Muster, Erna"), "Verfasser")])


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
