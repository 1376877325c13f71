import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from authority.description.kinds import ACTORS
from authority.models import Record
from authority.store.records import save_records
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection, add_units
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from cataloguing.search import facets
from cataloguing.search.conditions import Linked, Period, Typed, Within, all_of
from cataloguing.search.excerpts import Highlighter
from cataloguing.search.finder import MOST_COSTLY, Finder
from cataloguing.search.forms import find_units
from cataloguing.search.ranking import Hits, Order
from cataloguing.search.terms import Key
from cataloguing.visibility.reading import Edition, describe_one
from core.accounts.rights import SYSTEM, VISITOR, Right
from core.db.projections import find_damage
from core.elements.declaration import SearchField
from core.history.recording import changing
from core.history.undo import undo
from core.models import ChangeSet, Institution
from tests.cataloguing.search.pages import editor_search
from tests.makers import described, flag_records, link, make_record, make_unit

pytestmark = pytest.mark.database


def found(condition, by=VISITOR, order=Order.RELEVANCE):
    pks = Hits(Finder(by), Typed(condition) if isinstance(condition, str) else condition, order)[:100]
    units = Unit.objects.in_bulk(pks)
    return [units[pk].title for pk in pks]


@pytest.mark.parametrize(
    ("stored", "typed"),
    [
        *((stored, typed) for stored in ("Müller", "Mueller", "Muller") for typed in ("Müller", "Mueller", "muller")),
        ("Brief", "Briefe"),
        ("Briefen", "Brief"),
        ("Tagebücher", "Tagebuch"),
        ("Frauen", "Frau"),
        ("Foto", "Fotos"),
        ("Straße", "STRASSE"),
        ("Hélène", "helene"),
        ("Łódź", "lodz"),
        ("Достоевский", "достоевский"),
        ("Reisetagebuch", "reise*"),
    ],
)
def test_spellings_meet(collection, stored, typed):
    make_unit(collection, stored)
    make_unit(collection, "Anderes")
    assert found(typed) == [stored]


def test_phrases_exclusion_and_alternatives(collection):
    for title in ("Rotes Haus am See", "Haus, rotes", "Blaues Haus"):
        make_unit(collection, title)
    make_unit(collection, "Rotes", contents="Haus")
    assert found('"rotes haus"') == found("„Rotes Haus“") == ["Rotes Haus am See"]
    assert found("haus -rotes") == ["Blaues Haus"]
    assert found('haus -"rotes haus" -blaues') == ["Haus, rotes", "Rotes"]
    assert set(found("see ODER blau")) == {"Rotes Haus am See", "Blaues Haus"}
    assert found(Typed("haus", (SearchField.CONTENTS,))) == ["Rotes"]
    assert found("!?") == []


def test_a_shelfmark_ranks_first_then_titles(collection):
    make_unit(collection, "Erwähnung", contents="Siehe NL 1/12 und das Gedicht")
    make_unit(collection, "Nachbar", shelfmark="NL 12/1")
    make_unit(collection, "Gedicht", shelfmark="NL 1/12")
    assert found("NL 1/12") == ["Gedicht", "Nachbar", "Erwähnung"]
    assert found("gedicht") == ["Gedicht", "Erwähnung"]


def test_requirements_9_and_10_any_name_of_a_record_finds_its_units(collection):
    writer = make_record("Tucholsky, Kurt", elements={"variant_names": "Panter, Peter"})
    make_unit(collection, "Postkarte", actors=[link(writer, "Verfasser")])
    assert found("tucholsky") == found("peter panter postkarte") == found('"Kurt Tucholsky"') == ["Postkarte"]


def test_requirement_16_narrower_terms_and_units_below_on_request(collection):
    bern = make_record("Bern", "place")
    file = make_unit(collection, "Akte", "file", places=[link(make_record("Marktgasse", "place", parent=bern))])
    make_unit(file, "Plan")
    assert found(Linked((bern.pk,))) == []
    assert found(Linked((bern.pk,), with_narrower=True)) == ["Akte"]
    assert found(Linked((bern.pk,), with_narrower=True, with_units_below=True)) == ["Akte", "Plan"]


def test_a_term_that_another_institution_hides_passes_on_no_narrower_terms(archivist, collection, foreign_collection):
    bern = make_record("Bern", "place")
    hidden = make_record("Versteck", "place", parent=bern, institution=foreign_collection.institution)
    make_unit(collection, "Akte", places=[link(make_record("Marktgasse", "place", parent=hidden))])
    flag_records([hidden.pk], {"is_publishable": False}, by=SYSTEM)
    for term in (bern, hidden):
        below = Linked((term.pk,), with_narrower=True)
        assert (found(below, SYSTEM), found(below, archivist), found(below)) == (["Akte"], [], [])


def test_d2_each_of_several_dates_is_found_and_the_gaps_are_not(collection):
    unit = make_unit(collection, "Mappe", dates=[{"text": "1950"}, {"text": "1920-1940"}, {"text": "1932"}])
    assert found(Period(1935, 1935)) == found(Period(1950, 1950)) == found(Period(None, 1920)) == ["Mappe"]
    assert found(Period(1941, 1949)) == found(Period(1951, None)) == []
    assert describe_one(unit, Edition.PUBLIC).span.normal == "1920/1950"


def test_order_by_date_puts_the_undated_last(collection):
    for date in ("o. D.", "3.5.1921", "1899", "1.2.1921"):
        make_unit(collection, f"Brief {date}", dates=date)
    assert found("brief", order=Order.OLDEST) == ["Brief 1899", "Brief 1.2.1921", "Brief 3.5.1921", "Brief o. D."]
    assert found("brief", order=Order.NEWEST) == ["Brief 3.5.1921", "Brief 1.2.1921", "Brief 1899", "Brief o. D."]
    assert len(Hits(Finder(VISITOR), Typed("brief"), Order.OLDEST)[2:4]) == 2


def test_l5_hidden_things_are_found_by_the_editor_alone(collection):
    hidden = make_record("Geheimname, Gerd", is_publishable=False)
    alias = make_record("Offen, Olga", elements={"variant_names": [{"text": "Geheimalias", "internal": True}]})
    make_unit(make_unit(collection, "Reihe", "class", audience="internal"), "Geheimkind")
    make_unit(
        collection,
        "Brief",
        shelfmark=[{"text": "Geheimzeichen", "internal": True}],
        notes=[{"text": "offen"}, {"text": "Geheimnotiz", "internal": True}],
        location="Geheimregal",
        actors=[link(hidden, "Verfasser", as_found="Geheimform"), link(alias, "Adressat")],
    )
    for word in ("kind", "zeichen", "notiz", "regal", "name", "form", "alias"):
        for query in (f"Geheim{word}", f'"Geheim{word}"', f"Geheim{word}*"):
            assert (len(found(query)), len(found(query, SYSTEM))) == (0, 1), query
    assert found(Linked((hidden.pk,))) == []

    with changing(SYSTEM, "Edited", Right.MANAGE_RECORDS) as log:
        draft = hidden.draft()
        draft.is_publishable = True
        save_records(log, [draft])
    assert found("Geheimform") == found("Geheimname") == ["Brief"]


@pytest.mark.parametrize("sample", [1000, 8])
def test_facets_count_exactly_with_and_without_sampling(collection, monkeypatch, sample):
    monkeypatch.setattr(facets, "SAMPLE", sample)
    anna, hidden = make_record("Anna"), make_record("Geheim", is_publishable=False)
    letter = described("Brief", dates="1921", languages="Deutsch", actors=[link(anna, "Verfasserin"), link(hidden)])
    add_units(collection, "item", [letter] * 7 + [letter | {"actors": [link(anna, "Adressat")]}] * 2, by=SYSTEM)
    add_units(collection, "item", [letter], by=SYSTEM, audience="internal")
    finder = Finder(VISITOR)
    counted = facets.Facets(finder, finder.find(Typed("brief")))
    assert [(c.heading.name, c.units, c.by_role) for c in counted.records(ACTORS)] == [
        ("Anna", 9, {"verfasser": 7, "adressat": 2})
    ]
    assert (counted.counts(Key.DECADE), counted.counts(Key.LANGUAGE)) == ({"1920": 9}, {"ger": 9})


def test_the_index_follows_edits_moves_deletions_and_undo(collection):
    other = add_collection(collection.institution, described("Entwurf"), by=SYSTEM)
    file = make_unit(collection, "Mappe", "file")
    edit_unit(make_unit(file, "Alt"), described("Neu"), by=SYSTEM)
    assert (found("alt"), found("neu")) == ([], ["Neu"])
    move_units([file], other, by=SYSTEM)
    assert (found("neu"), found(all_of(Typed("neu"), Within(other.pk)), SYSTEM)) == ([], ["Neu"])
    delete_units([file], by=SYSTEM)
    assert found("neu", SYSTEM) == []
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert found("neu", SYSTEM) == ["Neu"]
    assert find_damage() == []


def test_the_editor_search_filters_and_keeps_to_ones_institutions(collection, archivist):
    foreign = add_collection(Institution.objects.create(isil="DE-2", name="Fremd"), described("Brief fremd"), by=SYSTEM)
    make_unit(collection, "Brief A", dates="1921", shelfmark="NL 1/1")
    make_unit(collection, "Brief B", "file", audience="internal")

    def titles(**parameters):
        return sorted(editor_search(archivist, {"q": "brief", **parameters}).values_list("title", flat=True))

    assert titles() == ["Brief A", "Brief B"]
    assert titles(first="1920", last="1930") == titles(audience="external") == ["Brief A"]
    assert titles(level="file") == titles(missing="dates") == titles(audience="internal") == ["Brief B"]
    assert titles(within=foreign.pk) == titles(first="bald") == []
    assert [unit.title for unit in find_units(archivist, "Brie")] == ["Brief A", "Brief B"]


def test_the_search_page_jumps_to_a_shelfmark_and_marks_hits(collection, archivist_client):
    unit = make_unit(collection, "Briefe <an> Erna", shelfmark="NL 1/7", contents="Über einen Brief")
    assert archivist_client.get("/suche/", {"q": "nl 1/7"}).url.endswith(f"/{unit.pk}/")
    page = archivist_client.get("/suche/", {"q": "Brief"}).content.decode()
    assert "<mark>Briefe</mark> &lt;an&gt; Erna" in page
    assert "Über einen <mark>Brief</mark>" in page


def test_an_excerpt_surrounds_the_hit_in_a_long_text(collection):
    unit = make_unit(collection, "Akte", contents="davor " * 200 + "Müllers Garten " + "danach " * 200)
    (excerpt,) = Highlighter(Typed("mueller")).excerpts(describe_one(unit, Edition.PUBLIC))
    assert [piece.text for piece in excerpt.pieces if piece.is_hit] == ["Müllers"]
    assert sum(len(piece.text) for piece in excerpt.pieces) < 300


def test_any_text_is_a_valid_query(collection):
    make_unit(collection, "Brief")

    @settings(max_examples=120)
    @given(st.lists(st.sampled_from(['"', "-", "*", " ", "OR", "NOT", "\\", "%", "brief", "\0"]) | st.text(max_size=4)))
    def search(pieces):
        assert set(found("".join(pieces))) <= {"Brief", "Nachlass Erna Muster"}

    search()


def test_only_so_many_starts_of_words_are_looked_up(collection):
    make_unit(collection, "Reisetagebuch")
    others = [f"{letter}x*" for letter in "abcdefghijkl"]
    assert found(" OR ".join([*others[: MOST_COSTLY - 1], "reise*"])) == ["Reisetagebuch"]
    assert found(" OR ".join([*others[:MOST_COSTLY], "reise*"])) == []


def test_a_placeholder_is_no_facet(collection):
    nowhere, bonn = make_record("Ohne Ort", "place"), make_record("Bonn", "place")
    make_unit(collection, "Brief", places=[link(nowhere), link(bonn)])
    Record.objects.filter(pk=nowhere.pk).update(is_linkable=False)
    finder = Finder(VISITOR)
    assert [count.heading.name for count in facets.Facets(finder, finder.visible).records(["place"])] == ["Bonn"]
