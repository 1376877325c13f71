import pytest

from cataloguing.operations.add_units import add_collection
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from core.accounts.rights import SYSTEM
from core.history.comparison import differences_of
from core.history.kinds import kind_named
from core.models import Change, Institution
from tests.conservation import note_on
from tests.makers import described, make_unit


@pytest.mark.parametrize(
    ("kind", "key", "stored", "shown"),
    [
        ("box", "since", "2026-04-03", "03.04.2026"),
        ("accession", "term_end", "2031-12-31", "31.12.2031"),
        ("comment", "written_at", "2026-04-03T17:05:00+00:00", "03.04.2026 19:05"),
    ],
)
def test_the_history_shows_days_and_moments_as_people_write_them(kind, key, stored, shown):
    assert kind_named(kind).show(key, stored) == [shown]


def test_the_history_of_a_part_does_not_name_its_unit_once_another_institution_has_it(collection, archivist):
    letter = make_unit(collection, "Brief")
    note_on(letter)
    change = Change.objects.get(kind="conservation")
    assert "Brief" in str(differences_of(change, archivist))
    theirs = add_collection(Institution.objects.create(isil="DE-2", name="B"), described("Fremd"), by=SYSTEM)
    move_units([letter], theirs, by=SYSTEM)
    edit_unit(letter, described("Geheim"), by=SYSTEM)
    shown = str(differences_of(change, archivist))
    assert ("Geheim" in shown, "einer anderen Einrichtung" in shown) == (False, True)
