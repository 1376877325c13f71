"""Names, numbers and shelfmarks as people type them. All people here are fictional."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cataloguing.search import facets
from tests.cataloguing.search.pages import PUBLIC, STAFF, Found
from tests.makers import link, make_record, make_unit

pytestmark = pytest.mark.database
NUMBER = "1999999916"


@pytest.fixture
def write(collection):
    """`write("Ross, Ida")` gives a record, and a letter from it that has the same title."""
    addressee = make_record("Empfang, Emil")

    def letter(name, title=None, dates=None, **options):
        record = make_record(name, dates=dates, **options)
        make_unit(
            collection, title or name, dates="1921", actors=[link(record, "Verfasser"), link(addressee, "Adressat")]
        )
        return record

    return letter


def test_a_name_matches_from_the_start_of_a_word_and_a_whole_surname_wins(search, write):
    for name in ("Ross, Ida", "Rossbach, Udo", "Gross, Eva", "Miller, Ross"):
        write(name)
    found = search(modus="briefe", absender="Ross")
    assert found.titles == ["Ross, Ida"]
    assert found.follow("Alle Namen einbeziehen").titles == ["Ross, Ida", "Rossbach, Udo", "Miller, Ross"]
    assert search(name="rossb").titles == ["Rossbach, Udo"]
    assert search(name="bach").titles == []


def test_a_hidden_surname_does_not_win_over_a_public_one(client, collection, write):
    write("Rossbach, Udo")
    hidden = make_record("Ross, Ida", is_incidental=True)
    make_unit(collection, "Akte", audience="internal", actors=[link(hidden, "Verfasser")])
    found = Found(client, PUBLIC, absender="Ross")
    assert (found.titles, found.texts(".//*[contains(@class, 'understood')]")) == (["Rossbach, Udo"], [])


def test_each_offered_name_finds_its_own_record_alone(search, client, write):
    write("Linde, Ludwig", "Vater", "1809-1893")
    write("Linde, Ludwig", "Enkel", "1880-1950")
    write("Linde, Ludwig <Junior>", "Sohn")
    write("Linde, L.", "Kürzel")
    write("Linde", "Nur der Nachname")
    write("Linde, Lotte", "Eine")
    write("Linde, Lotte", "Eine andere")
    address = "/suche/namen/" if search.args[1] == STAFF else "/katalog/namen/vorschlaege/"
    offered = [option["name"] for option in client.get(address, {"q": "lind", "art": "actors"}).json()["names"]]
    found = [search(modus="briefe", absender=name).titles for name in offered]
    titles = ["Eine", "Eine andere", "Enkel", "Kürzel", "Nur der Nachname", "Sohn", "Vater"]
    assert sorted(found) == [[title] for title in titles]
    assert "Linde, Ludwig (1809-1893)" in offered


def test_initials_find_the_units_of_the_name_that_they_shorten(search, write):
    write("Müller, Karl Otfried", "Gruß")
    write("Müller, Otto", "Dank")
    for text in ("K. O. Müller", "K.O.Mueller", "Müller, K. O.", "Müller K O", "Gruß K. Müller", "Ka. Müller 1921"):
        assert search(q=text).titles == ["Gruß"], text
    assert search(q="M. Müller").titles == []
    assert search(q="Müller -K. Müller").titles == ["Dank"]
    assert search(q="-k Dank").titles == ["Dank"]


def test_the_start_of_a_name_leads_to_its_units_and_is_no_card_above_nothing(search, write):
    write("Quellmann, Ida", "Gruß")
    make_record("Ohnebrief, Udo")
    found = search(q="Quellm")
    assert (found.cards, found.follow("Quellmann, Ida").titles) == ([], ["Gruß"])
    assert search(q="Ohnebrief").cards == ["Ohnebrief, Udo"]


@pytest.mark.parametrize("text", [NUMBER, f"https://d-nb.info/gnd/{NUMBER}", f"GND {NUMBER}", f"(DE-588){NUMBER}"])
def test_a_gnd_number_finds_the_record_and_its_units(search, write, text):
    record = write("Quellmann, Ida", "Gruß", gnd_id=NUMBER)
    write("Anders, Udo")
    found = search(q=text)
    assert (found.cards, found.titles) == (["Quellmann, Ida"], ["Gruß"])
    assert search(absender=text).titles == search(q=f"1921 {text.split()[-1]}").titles == ["Gruß"]
    assert search(q=record.identifier).titles == ["Gruß"]


@pytest.mark.parametrize("text", [NUMBER, f"https://d-nb.info/gnd/{NUMBER}"])
@pytest.mark.parametrize("is_public", [True, False])
def test_the_api_finds_a_public_record_by_its_gnd_number(client, write, text, is_public):
    write("Quellmann, Ida", "Gruß", gnd_id=NUMBER, is_publishable=is_public)
    records, units = (client.get(f"/api/v1/{route}", {"q": text}).json()["items"] for route in ("records", "units"))
    assert [item["name"] for item in records] == ["Quellmann, Ida"] * is_public
    assert [item["title"] for item in units] == ["Gruß"] * is_public
    assert client.get("/api/v1/units", {"record": text}).status_code == (200 if is_public else 404)


def test_a_shelfmark_is_found_with_and_without_its_blank(search, collection):
    for shelfmark in ("SP 7/1", "SP 7/2a", "SP 8/1", "HS12/1", "HS12/2"):
        make_unit(collection, f"Akte {len(shelfmark)}", shelfmark=shelfmark)
    counts = {text: search(q=text, folge="oldest").count for text in ("SP7/1", "sp7/2 a", "SP7", "HS 12/2", "HS 12")}
    assert counts == {"SP7/1": 1, "sp7/2 a": 1, "SP7": 2, "HS 12/2": 1, "HS 12": 2}
    assert search(signatur="SP7/1").count == 1


def test_the_field_for_the_shelfmark_keeps_the_order_of_its_parts(search, collection):
    for shelfmark in ("SP 1/5", "SP 1/5.1", "SP 1/5.2", "SP 1/1.5", "SP 5/1", "SP 1/50", "HS12/1", "HS1/12"):
        make_unit(collection, shelfmark, shelfmark=shelfmark, notes="5 Beilagen")
    expected = {
        "SP 1/5.1": ["SP 1/5.1"],
        "sp1/5": ["SP 1/5", "SP 1/5.1", "SP 1/5.2"],
        "SP 01/50": ["SP 1/50"],
        "SP 5/5": [],
        "5.2": ["SP 1/5.2"],
        "HS 12": ["HS12/1"],
        "SP 1/50*": ["SP 1/50"],
        "SP 1/5*": ["SP 1/5", "SP 1/5.1", "SP 1/5.2", "SP 1/50"],
        "sp1/5.*": ["SP 1/5", "SP 1/5.1", "SP 1/5.2"],
        "SP 5*": ["SP 5/1"],
        "HS 1/1*": ["HS1/12"],
        "/": [],
    }
    assert {text: search(signatur=text).titles for text in expected} == expected
    assert "Beilagen" not in search(signatur="SP 1/5").main.text_content()


def test_a_role_without_a_name_is_not_passed_over(search, write):
    write("Quellmann, Ida")
    found = search(modus="felder", rolle="fotograf")
    assert (found.count, "Eine Rolle gehört zu einem Namen" in found.main.text_content()) == (0, True)


def test_any_text_is_a_name_that_finds_no_one_else(client, write):
    write("Quellmann, Ida", "Gruß")
    pieces = ["Quelmann", "I.", ", ", " ", "(", ")", "[ID ", "]", "*", "31.2.1900", "1900-", "GND ", NUMBER, "%", '"']

    @settings(max_examples=40)
    @given(st.lists(st.sampled_from(pieces) | st.text(st.characters(codec="utf-8"), max_size=3), min_size=1))
    def look_for(parts):
        text = "x" + "".join(parts)
        assert Found(client, PUBLIC, absender=text).titles == []
        assert Found(client, PUBLIC, q=text).count <= 2

    look_for()


def test_searching_without_the_filters_keeps_the_name(search, write):
    write("Quellmann, Ida", "Gruß")
    write("Anders, Udo")
    wider = search(modus="briefe", absender="Quellmann", von=1800, bis=1810, stufe="file").follow("Ohne die Filter")
    assert (wider.titles, wider.main.xpath(".//*[@name='absender']/@value")) == (["Gruß"], ["Quellmann"])
    assert search(modus="briefe", empfaenger="Quellmann").follow("Im Volltext").titles == ["Gruß"]


def test_a_wider_search_is_offered_once_and_only_if_it_finds_something(search, write):
    write("Quellmann, Ida", "Gruß")
    offers = ".//*[@class='empty']//a[@class='button']"
    assert search(modus="briefe", absender="Quellmann", von=2000).texts(offers) == ["In allen Jahren 1"]
    assert search(modus="felder", titel="Wolkenatlass").texts(offers) == []


def test_the_search_for_letters_finds_only_letters_even_if_nothing_is_asked(search, write):
    write("Quellmann, Ida", "Gruß")
    assert search(modus="briefe").titles == ["Gruß"]


@pytest.mark.parametrize("are_many", [False, True])
def test_every_value_of_a_facet_can_be_reached(search, write, monkeypatch, are_many):
    if are_many:
        monkeypatch.setattr(facets, "SAMPLE", 4)
        monkeypatch.setattr(facets, "_READ_WHOLE", 4)
    names = [f"Schreiber, {letter}da" for letter in "ABCDEFGHIJ"]
    for name in names:
        write(name)
    values = search().follow("Alle anzeigen: Personen")
    assert values.texts(".//*[contains(@class, 'values')]/li") == ["Empfang, Emil 10", *(f"{n} 1" for n in names)]
    assert values.follow(names[-1]).titles == names[-1:]
    assert search(facette="personen", wert="jda").texts(".//*[contains(@class, 'values')]/li") == [f"{names[-1]} 1"]


def test_all_values_of_a_facet_leave_out_what_is_not_public(client, collection, write):
    write("Geheim, Gerd", "Brief", is_publishable=False)
    make_unit(collection, "Notiz", actors=[link(make_record("Intern, Ina"), internal=True)])
    assert Found(client, PUBLIC, facette="personen").texts(".//*[contains(@class, 'values')]/li") == ["Empfang, Emil 1"]
