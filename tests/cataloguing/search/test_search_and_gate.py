import pytest

from authority.operations.edit_record import edit_record
from cataloguing.search.conditions import Typed
from cataloguing.search.finder import Finder
from core.accounts.rights import SYSTEM, VISITOR
from tests.makers import link, make_record, make_unit

pytestmark = pytest.mark.database


def found(text, by=VISITOR):
    return list(Finder(by).find(Typed(text)))


def test_a_visitor_cannot_confirm_an_internal_shelfmark(collection):
    unit = make_unit(collection, "Akte", shelfmark=[{"text": "NL Tresor 77", "internal": True}], identifiers="NL alt 3")
    assert found("NL Tresor 77") == found("NL Tresor 78") == []
    assert found("NL alt 3") == found("NL Tresor 077", SYSTEM) == [unit.pk]


def test_the_author_of_a_linked_work_is_found_just_while_he_is_shown(collection):
    author, faust = make_record("Goethe, Wolfgang", gnd_id="118540238"), make_record("Faust", "work")
    unit = make_unit(collection, "Abschrift", works=[link(faust, author=author.name, author_gnd_id=author.gnd_id)])
    assert found("Goethe") == [unit.pk]
    edit_record(author, {}, by=SYSTEM, is_publishable=False)
    assert (found("Goethe"), found("Goethe", SYSTEM)) == ([], [unit.pk])
