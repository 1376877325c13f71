from contextlib import suppress

import pytest
from django.db import transaction
from django.urls import reverse
from hypothesis import given, settings
from hypothesis import strategies as st

from authority.models import Record
from authority.operations.merge_records import merge_records
from authority.operations.move_records import move_records
from authority.thesaurus import tree as thesaurus
from core.accounts.rights import SYSTEM
from core.errors import Forbidden, Refused
from core.history.undo import undo
from core.models import ChangeSet
from tests.authority.states import everything
from tests.makers import make_record

pytestmark = pytest.mark.database


@pytest.fixture
def chain(institution):
    terms = []
    for name in ("Europa", "Schweiz", "Bern", "Altstadt", "Marktgasse"):
        terms.append(make_record(name, "place", parent=terms[-1] if terms else None))
    return terms


def test_no_cycle_and_no_other_kind(chain, archivist):
    for under in (chain[1], chain[4], make_record("Wetter", "subject")):
        with pytest.raises(Refused, match="Schweiz"):
            move_records([chain[1]], under=under, by=SYSTEM)
    with pytest.raises(Forbidden):
        move_records([chain[1]], under=None, by=archivist)
    assert thesaurus.broader_terms(Record.objects.all(), Record.objects.get(name="Marktgasse")) == chain[:4]


def test_an_undo_that_would_close_a_cycle_is_refused(chain):
    move_records([chain[1]], under=None, by=SYSTEM)
    first_move = ChangeSet.objects.first()
    move_records([chain[0]], under=chain[2], by=SYSTEM)
    with pytest.raises(Refused):
        undo(first_move, by=SYSTEM)


@settings(max_examples=15)
@given(steps=st.lists(st.tuples(st.booleans(), st.integers(0, 4), st.integers(0, 4)), max_size=6))
def test_moves_and_merges_leave_a_tree_and_are_undone_exactly(chain, steps):
    with transaction.atomic():
        before, last = everything(), ChangeSet.objects.first()
        for merges, one, other in steps:
            with suppress(Refused):
                if merges:
                    merge_records(chain[one], into=chain[other], by=SYSTEM)
                else:
                    move_records([chain[one]], under=chain[other], by=SYSTEM)
        tops = Record.objects.filter(parent=None).values_list("pk", flat=True)
        assert len(thesaurus.with_narrower(Record.objects.all(), tops)) == Record.objects.count()
        for change_set in list(ChangeSet.objects.filter(pk__gt=last.pk)):
            undo(change_set, by=SYSTEM)
        assert everything() == before
        transaction.set_rollback(True)


def test_requirement_14_a_hit_shows_its_place_and_opens_the_tree_there(archivist_client, chain):
    url = reverse("authority:thesaurus")
    (row,) = archivist_client.get(url, {"art": "place", "q": "gasse"}).context["rows"]
    assert row.trail == ["Europa", "Schweiz", "Bern", "Altstadt"]
    assert "Marktgasse" not in archivist_client.get(url).text
    opened = archivist_client.get(url, {"begriff": row.record.pk}).text
    assert opened.count('aria-expanded="true"') == 4 and "Marktgasse" in opened


def test_a_long_row_of_terms_comes_in_slices_around_the_current_one(archivist_client, monkeypatch):
    monkeypatch.setattr(thesaurus, "SLICE", 12)
    terms = [make_record(f"Gasse {number}", "place") for number in range(30)]
    level = thesaurus.opened_to(terms[15], SYSTEM)
    assert [node.record for node in level.nodes] == terms[5:17]
    url = reverse("authority:thesaurus_level")
    earlier = archivist_client.get(url, {"art": "place", "von": level.earlier_start, "bis": level.start})
    later = archivist_client.get(url, {"art": "place", "von": level.stop})
    assert [node.record for page in (earlier, later) for node in page.context["level"].nodes] == terms[:5] + terms[
        17:29
    ]
    assert [page.text.count("more-terms") for page in (earlier, later)] == [0, 1]
