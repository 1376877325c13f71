import pytest

from cataloguing.description.elements import ELEMENTS
from cataloguing.operations.change_units import ChangeUnits
from core.accounts.rights import SYSTEM
from core.elements.amendments import AddStatements, RemoveStatements, ReplaceText, SetElement
from core.errors import Refused
from tests.makers import make_unit

KUBIN = {"record": 1, "roles": ["Verfasserin", "Zeichner"]}


def replaced(description, find, by, **options):
    return ReplaceText(ELEMENTS.values(), find, by, **options).changes(description)


def test_setting_replaces_all_but_leaves_an_equal_imported_value():
    setting = SetElement(ELEMENTS["extent"], [{"text": " 1  Bl. "}])
    assert setting.changes({"extent": [{"text": "2 Bl."}, {"text": "1 Mappe"}]}) == {"extent": [{"text": "1 Bl."}]}
    assert setting.changes({"extent": [{"text": "1 Bl.", "origin": {"tag": "extent"}}]}) == {}


def test_adding_joins_roles_and_repeats_nothing():
    adding = AddStatements(ELEMENTS["actors"], [{"record": 1, "roles": ["Verfasser", "Sammler"]}])
    joined = adding.changes({"actors": [KUBIN]})
    assert joined == {"actors": [{"record": 1, "roles": ["Verfasserin", "Zeichner", "Sammler"]}]}
    assert adding.changes(joined) == {}


def test_an_internal_role_does_not_join_a_public_link():
    secret = {"record": 1, "roles": ["Behandelte Person"], "internal": True}
    assert AddStatements(ELEMENTS["actors"], [secret]).changes({"actors": [KUBIN]}) == {"actors": [KUBIN, secret]}


def test_adding_only_fills_what_cannot_be_repeated():
    adding = AddStatements(ELEMENTS["title"], [{"text": "Brief"}])
    assert (adding.changes({"title": [{"text": "Karte"}]}), adding.changes({})) == ({}, {"title": [{"text": "Brief"}]})


@pytest.mark.parametrize(
    ("given", "left"),
    [
        ([], []),
        ([{"record": 1}], [{"record": 2}]),
        ([{"record": 1, "roles": ["Verfasser"]}], [{"record": 1, "roles": ["Zeichner"]}, {"record": 2}]),
        ([{"record": 1, "roles": ["Verfasser", "Zeichner"]}], [{"record": 2}]),
    ],
)
def test_removing(given, left):
    assert RemoveStatements(ELEMENTS["actors"], given).changes({"actors": [KUBIN, {"record": 2}]}) == {"actors": left}


def test_replacing_is_literal_and_spares_markup():
    description = {"title": [{"text": "a.b axb"}], "notes": [{"text": "<p><em>em</em> a.b</p>", "internal": True}]}
    assert replaced(description, "a.b", r"<b>\1") == {
        "title": [{"text": r"<b>\1 axb"}],
        "notes": [{"text": r"<p><em>em</em> &lt;b&gt;\1</p>", "internal": True}],
    }
    assert replaced(description, "em", "x")["notes"][0]["text"] == "<p><em>x</em> a.b</p>"


def test_replacing_by_case_and_whole_words():
    description = {"title": [{"text": "Brief, BRIEF, Briefe"}]}
    changed = replaced(description, "brief", "Karte", match_case=False, whole_words=True)
    assert (changed, replaced(description, "brief", "Karte")) == ({"title": [{"text": "Karte, Karte, Briefe"}]}, {})


def test_a_replaced_date_gets_its_normal_form_anew_or_is_counted_as_a_failure(collection):
    pks = [make_unit(collection, "Brief", dates=f"{day}.1.1921").pk for day in (11, 31)]
    change = ChangeUnits([*pks, collection.pk], ReplaceText(ELEMENTS.values(), ".1.", ".2."), by=SYSTEM)
    counts = change.preview()
    assert (counts.changed, counts.failed, counts.unchanged) == (1, 1, 1)
    assert counts.edits[0].after == {"dates": [{"text": "11.2.1921", "normal": "1921-02-11"}]}
    with pytest.raises(Refused, match="31"):
        change.carry_out()


def test_a_statement_whose_text_is_all_replaced_away_goes():
    assert replaced({"identifiers": [{"text": "alt", "kind": "ISCI"}]}, "alt", "") == {"identifiers": []}
