import datetime

import pytest
from django.db.models import Count
from django.utils import timezone

from cataloguing.models import Unit
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM, Right, may_everywhere, standing_of
from core.db.prepared import Prepared
from core.models import Change, Institution
from tests.makers import described, make_unit

pytestmark = pytest.mark.database


@pytest.fixture
def units(collection):
    return [make_unit(collection, title) for title in ("a", "100 %s", 'c "\\')]


def fields_of(row):
    return {name: value for name, value in vars(row).items() if name != "_state"}


def test_the_query_is_built_once_and_its_rows_are_read_each_time(units):
    built = []

    @Prepared
    def titles(pk):
        built.append(pk)
        return Unit.objects.filter(pk=pk).values_list("title", flat=True)

    assert [titles.first(unit.pk) for unit in units] == ["a", "100 %s", 'c "\\']
    edit_unit(units[0], described("z"), by=SYSTEM)
    assert (titles(units[0].pk), len(built)) == (["z"], 1)


def test_it_gives_what_the_query_set_gives(units):
    def changes(pks):
        return Change.objects.filter(kind="unit", object_id__in=pks).select_related("change_set").order_by("pk")

    def counts(titles):
        return Unit.objects.filter(title__in=titles).values_list("parent").annotate(Count("pk"))

    pks, titles = [unit.pk for unit in units], [unit.title for unit in units]
    prepared, plain = (
        [(fields_of(change), fields_of(change.change_set)) for change in found]
        for found in (Prepared(changes)(pks), changes(pks))
    )
    assert prepared == plain and len(plain) == 3
    assert Prepared(counts)(titles) == list(counts(titles)) == [(units[0].parent_id, 3)]


def test_slices_and_odd_arguments(collection, units):
    children = Prepared(lambda parent: Unit.objects.children_of(parent).only("title"))
    assert children.sliced(range(1, 9), collection.pk) == units[1:]
    assert children.sliced(range(1, 1), collection.pk) == children(10**30) == []
    assert children(None) == [collection]
    assert Prepared(lambda pks: Unit.objects.filter(pk__in=pks))([]) == []
    assert Prepared(lambda pks: Unit.objects.exclude(pk__in=pks).order_by("pk"))([]) == [collection, *units]


def test_a_query_that_names_the_day_follows_the_calendar(collection, monkeypatch):
    made_today = Prepared(lambda: Unit.objects.filter(created=timezone.localdate().isoformat()))
    assert made_today() == [collection]
    tomorrow = timezone.now() + datetime.timedelta(hours=25)
    monkeypatch.setattr(timezone, "now", lambda: tomorrow)
    assert made_today() == []


def test_each_standing_has_a_query_of_its_own(collection, archivist, make_user):
    readable = Prepared(lambda *, by: Unit.objects.readable_by(by))
    alone = standing_of(archivist, with_institutions=True)
    stranger = make_user("archivist", "otto", Institution.objects.create(isil="DE-2", name="Anderes Archiv"))
    assert [readable(by=standing_of(by)) for by in (archivist, stranger)] == [[collection], []]
    assert may_everywhere(alone, Right.READ)
    assert not may_everywhere(standing_of(archivist, with_institutions=True), Right.READ)


def test_rows_of_another_form_are_refused(db):
    for rows in (Unit.objects.values("pk"), Unit.objects.annotate(Count("children"))):
        with pytest.raises(TypeError):
            Prepared(rows.all)()
