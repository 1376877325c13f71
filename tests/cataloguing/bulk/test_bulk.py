from contextlib import suppress

import pytest
from django.db import connection
from django.urls import reverse

from cataloguing.description.elements import ELEMENTS
from cataloguing.models import Unit
from cataloguing.operations.change_units import ChangeUnits, set_audience
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from core.elements.amendments import AddStatements, RemoveStatements, ReplaceText, SetElement
from core.errors import Conflict, Forbidden, Refused
from core.history.undo import undo
from core.models import ChangeSet
from tests.forms import previewed
from tests.makers import described, link, make_record, make_unit, titles_in

pytestmark = pytest.mark.database

REPLACE = {"extent": "selected", "action": "replace", "find": "A", "replacement": "Z"}


def test_a_link_for_a_branch_is_one_change_set(archivist_client, series, letters):
    kubin = make_record("Kubin, Alfred")
    edit_unit(letters[0], {"actors": [link(kubin)]}, by=SYSTEM)
    url = reverse("cataloguing:bulk_branch", args=[series.pk])
    sent = {"extent": "branches", "only": "item", "action": "add", "element": "actors"}
    sent |= {"value-actors.seen": "", "value-actors.rows": "new0", "value-actors.new0.record": kubin.pk}
    shown, confirmed = previewed(archivist_client, url, sent)
    assert (shown["preview"].total, shown["preview"].changed, kubin.links.count()) == (5, 4, 1)
    archivist_client.post(url, confirmed)
    assert kubin.links.count() == 5
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert kubin.links.count() == 1


def test_the_page_keeps_the_tabs_of_its_collection(archivist_client, series):
    page = archivist_client.get(reverse("cataloguing:bulk_branch", args=[series.pk]))
    assert reverse("cataloguing:overview", args=[series.collection_id]) in page.text


def test_only_what_was_previewed_is_carried_out(archivist_client, series, letters):
    url = f"{reverse('cataloguing:bulk')}?units={letters[0].pk},{letters[1].pk}"
    _shown, confirmed = previewed(archivist_client, url, REPLACE)
    assert archivist_client.post(url, confirmed | {"replacement": "Y"}).context["outdated"]
    edit_unit(letters[1], described("AB"), by=SYSTEM)
    assert archivist_client.post(url, confirmed).context["preview"].changed == 2
    assert titles_in(series)[:2] == ["A", "AB"]


def test_a_value_that_changed_since_the_preview_is_previewed_anew_though_the_count_holds(archivist_client, letters):
    url = f"{reverse('cataloguing:bulk')}?units={letters[0].pk}"
    _shown, confirmed = previewed(archivist_client, url, REPLACE)
    edit_unit(letters[0], described("Akte"), by=SYSTEM)
    shown = archivist_client.post(url, confirmed).context
    assert ("seit der Vorschau" in str(shown["outdated"]), Unit.objects.get(pk=letters[0].pk).title) == (True, "Akte")


@pytest.mark.parametrize(("edit", "title"), [({"extent": "1 Bl."}, "Z"), ({"title": "Akte"}, "Akte")])
def test_what_is_written_between_the_plan_and_the_lock_is_not_lost(letters, edit, title):
    change, waiting = ChangeUnits([letters[0].pk], ReplaceText(ELEMENTS.values(), "A", "Z"), by=SYSTEM), [True]
    typed = {name: [{"text": text}] for name, text in edit.items()}

    def let_a_colleague_go_first(execute, sql, *arguments):
        if sql.startswith("SAVEPOINT") and waiting and waiting.pop():
            edit_unit(letters[0], typed, by=SYSTEM)
        return execute(sql, *arguments)

    signature = change.preview().signature
    with connection.execute_wrapper(let_a_colleague_go_first), suppress(Conflict):
        change.carry_out(signature)
    assert Unit.objects.get(pk=letters[0].pk).description == letters[0].description | typed | described(title)


def test_a_search_is_withdrawn_but_nothing_foreign(archivist_client, collection, foreign_collection):
    found, foreign = (make_unit(parent, "Krankenakte") for parent in (collection, foreign_collection))
    url = f"{reverse('cataloguing:bulk_search')}?q=krankenakte"
    archivist_client.post(url, previewed(archivist_client, url, {"extent": "selected", "action": "withdraw"})[1])
    assert [Unit.objects.get(pk=unit.pk).audience for unit in (found, foreign, collection)] == [
        "internal",
        "external",
        "external",
    ]


def test_the_filters_of_a_table_narrow_a_branch(archivist_client, series):
    url = f"{reverse('cataloguing:bulk_branch', args=[series.pk])}?t_filter.title=c"
    shown, _confirmed = previewed(archivist_client, url, {"extent": "selected", "action": "level", "level": "file"})
    assert [unit.title for unit, _differences in shown["examples"]] == ["C"]


@pytest.mark.parametrize(
    "sent",
    [
        {"action": "remove", "element": "title"},
        {"action": "set", "element": "unknown"},
        {"action": "replace", "find": " "},
        {"action": "unknown"},
    ],
)
def test_an_incomplete_form_is_sent_back(archivist_client, series, sent):
    url = reverse("cataloguing:bulk_branch", args=[series.pk])
    assert archivist_client.post(url, sent | {"extent": "branches", "preview": "1"}).status_code == 422


def test_one_invalid_result_stops_all(collection):
    units = [make_unit(collection, "Brief", dates=date) for date in ("11.1.1921", "31.1.1921")]
    with pytest.raises(Refused):
        ChangeUnits([unit.pk for unit in units], ReplaceText(ELEMENTS.values(), ".1.", ".2."), by=SYSTEM).carry_out()
    assert Unit.objects.get(pk=units[0].pk).date_text == "11.1.1921"


def test_the_rules_of_the_form_hold(letters):
    place = make_record("Wien", "place")
    for name, statement in (("actors", link(place)), ("enclosures", {"unit": letters[0].identifier})):
        with pytest.raises(Refused):
            ChangeUnits(
                [unit.pk for unit in letters], AddStatements(ELEMENTS[name], [statement]), by=SYSTEM
            ).carry_out()


def test_a_closure_is_computed_for_each_unit(collection):
    pks = [make_unit(collection, "Akte", dates=year).pk for year in ("1990", "2000")]
    ChangeUnits(pks, SetElement(ELEMENTS["closure"], [{"years": "60"}]), by=SYSTEM).carry_out()
    assert [Unit.objects.get(pk=pk).closed_until for pk in pks] == [20501231, 20601231]


def test_a_trainee_cannot_withdraw(make_user, letters):
    with pytest.raises(Forbidden):
        set_audience([letters[0].pk], "internal", by=make_user("trainee"))


def test_the_preview_tells_a_trainee_that_a_closure_cannot_be_cleared(make_user, collection):
    closed, free = make_unit(collection, "Akte", closure=[{"until": "2090"}]), make_unit(collection, "Brief")
    change = ChangeUnits([closed.pk, free.pk], RemoveStatements(ELEMENTS["closure"]), by=make_user("trainee"))
    preview = change.preview()
    assert ([unit for unit, _cause in preview.failures], preview.changed) == ([closed], 0)


@pytest.mark.parametrize(
    ("titles", "level", "refused"),
    [
        (["Brief"], "class", ["Brief"]),
        (["Werke"], "item", ["Werke"]),
        (["Mappe", "Brief"], "class", []),
        (["Werke", "Mappe"], "item", []),
    ],
)
def test_the_preview_names_the_units_that_a_level_does_not_fit(collection, titles, level, refused):
    make_unit(make_unit(make_unit(collection, "Werke", "class"), "Mappe", "file"), "Brief")
    change = ChangeUnits(
        Unit.objects.filter(title__in=titles).values_list("pk", flat=True), {"level": level}, by=SYSTEM
    )
    assert [unit.title for unit, _cause in change.preview().failures] == refused
    assert refused or change.carry_out() == len(titles)
