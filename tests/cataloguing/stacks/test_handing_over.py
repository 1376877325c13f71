"""Nothing of boxes and accessions crosses over when units go to another institution."""

import pytest

from cataloguing.models import Unit
from cataloguing.models.accessions import Accession
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.edit_accessions import save_accession
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from cataloguing.store.units import save_units
from core.accounts.rights import SYSTEM, Right
from core.db.projections import find_damage
from core.history.recording import changing
from core.models import ChangeSet, Institution
from tests.conservation import note_on
from tests.makers import described, make_unit
from tests.stacks import boxes_around, location_of, make_box, move, undo_last

pytestmark = pytest.mark.database


@pytest.fixture
def theirs(db):
    return add_collection(Institution.objects.create(isil="DE-2", name="Anderes"), described("Fremd"), by=SYSTEM)


def test_a_unit_deep_in_the_branch_leaves_its_box_and_keeps_its_latest_location(collection, theirs):
    top = make_unit(collection, "Oben", "class")
    box = make_box(collection, 3, location="Saal 1")
    unit = box.shelvings.get().unit
    move_units([unit], make_unit(top, "Mitte", "class"), by=SYSTEM)
    move(box, "Keller")
    move_units([top], theirs, by=SYSTEM)
    (new,) = boxes_around(unit)
    assert (new.institution, location_of(Unit.objects.get(pk=unit.pk))) == (theirs.institution, ["Keller"])
    assert find_damage() == []
    undo_last()
    assert (boxes_around(unit), find_damage()) == ([box], [])


def test_a_box_that_stays_behind_does_not_name_its_collection_as_it_is_now(collection, theirs, archivist_client):
    box = make_box(collection, 3)
    move(box, "Keller")
    note_on(box)
    draft = collection.draft()
    draft.institution_id = theirs.institution_id
    with changing(SYSTEM, "Moved", Right.DESCRIBE) as log:
        save_units(log, [draft])
    edit_unit(Unit.objects.get(pk=collection.pk), described("Geheimtitel", shelfmark="Geheim 1"), by=SYSTEM)
    box.refresh_from_db()
    for name in ("standortliste/", "erhaltung/", f"ort/{box.place_id}/", f"kasten/{box.pk}/"):
        for query in ("", "?tabelle=csv"):
            text = archivist_client.get(f"/magazin/{name}{query}").getvalue().decode()
            assert "Geheim" not in text and "einer anderen Einrichtung" in text


def test_the_history_of_an_accession_does_not_name_a_branch_that_has_gone(collection, theirs, archivist_client):
    branch = make_unit(collection, "Nachtrag", "file")
    accession = save_accession(Accession(institution=collection.institution), {"content": "Briefe"}, by=SYSTEM)
    save_accession(accession, {"branch_pks": [branch.pk]}, by=SYSTEM)
    linking = ChangeSet.objects.latest("pk")
    move_units([branch], theirs, by=SYSTEM)
    edit_unit(Unit.objects.get(pk=branch.pk), described("Geheimtitel"), by=SYSTEM)
    page = archivist_client.get(f"/verlauf/aenderung/{linking.pk}/").text
    assert "Geheimtitel" not in page and "einer anderen Einrichtung" in page
