import pytest
from lxml import html

from cataloguing.operations.add_units import add_collection
from core.accounts.rights import SYSTEM
from tests.makers import described, link, make_record, make_unit


@pytest.fixture
def holdings(collection):
    kubin, piper = make_record("Kubin, Alfred"), make_record("Piper, Reinhard")
    bern = make_record("Bern", "place")
    lane, letter = make_record("Marktgasse", "place", parent=bern), link(make_record("Brief", "genre"))
    file = make_unit(collection, "Mappe", "file", places=[link(lane, "Entstehungsort")])
    for title, date, writer, addressee in [
        ("Hin", "1921", kubin, piper),
        ("Spät", "1935", kubin, piper),
        ("Her", "1922", piper, kubin),
    ]:
        actors = [link(writer, "Verfasser"), link(addressee, "Adressat")]
        make_unit(file, title, dates=date, actors=actors, resource_types=[letter], languages="Deutsch")
    other = add_collection(collection.institution, described("Anderer"), by=SYSTEM, audience="external")
    make_unit(other, "Foto", actors=[link(kubin, "Fotograf")], digital_copies=[{"url": "https://example.org/1"}])
    return {"kubin": kubin, "piper": piper, "file": file}


def page(client, query="", **parameters):
    response = client.get(f"/katalog/suche/{query}", parameters or None)
    assert response.status_code == 200
    return html.fromstring(response.content)


def titles(document):
    return [link.text_content() for link in document.xpath("//ol[contains(@class, 'found')]//h3/a")]


def test_letters_from_a_to_b_in_a_decade_are_one_form(client, holdings):
    found = page(client, modus="briefe", absender="alfred kubin", empfaenger="Piper", von=1920, bis=1930)
    assert titles(found) == ["Hin"]


def test_requirement_8_a_descriptor_combines_with_kind_role_and_limits(client, holdings):
    assert titles(page(client, name="kubin", art="person", rolle="adressat")) == ["Her"]
    assert titles(page(client, name="kubin", art="body")) == []
    assert titles(page(client, name="kubin", zweig=holdings["file"].identifier, bis=1921, gattung="brief")) == ["Hin"]
    assert titles(page(client, name="kubin", digital="on", stufe="item", titel="foto")) == ["Foto"]


def test_requirement_16_narrower_terms_and_the_units_below(client, holdings):
    assert titles(page(client, name="bern")) == []
    assert titles(page(client, name="bern", unterbegriffe="on")) == ["Mappe"]
    assert len(titles(page(client, name="bern", unterbegriffe="on", darunter="on"))) == 4


def test_requirement_17_several_records_combine_in_one_search(client, holdings):
    both = [holdings["kubin"].identifier, holdings["piper"].identifier]
    assert (len(titles(page(client, mit=both))), len(titles(page(client, mit=both, eines="on")))) == (3, 4)


def test_every_facet_leads_to_as_many_hits_as_it_says(client, holdings):
    found = page(client, q="kubin")
    facets = found.xpath("//aside//li/a")
    assert len(found.xpath("//aside//h2")) == 7
    for facet in facets:
        assert len(titles(page(client, facet.get("href")))) == int(facet.xpath("string(*[@class='count'])"))
    assert [len(titles(page(client, bar.get("href")))) for bar in found.xpath("//svg[@class='histogram']/a")] == [2, 1]


def test_l3_a_hidden_person_answers_like_one_who_never_existed(client, collection):
    hidden = make_record("Geheim, Gerd", is_publishable=False, gnd_id="118567365")
    make_unit(collection, "Brief", actors=[link(hidden, "Verfasser")])
    for parameters in ({"q": "brief"}, {"mit": hidden.identifier}, {"mit": "118567365"}, {"absender": "gerd"}):
        found = page(client, **parameters)
        assert "Geheim" not in found.text_content()
        assert titles(found) == (["Brief"] if "q" in parameters else [])


@pytest.mark.parametrize(
    "name", ["von", "jahrzehnt", "stufe", "sprache", "zweig", "mit", "rolle", "folge", "modus", "seite"]
)
def test_odd_parameters_give_a_page(client, collection, name):
    for value in ("<b>~\x01", "9" * 30):
        assert not page(client, **{name: value}).xpath("//main//b")


def test_a_plain_search_has_no_filter_and_offers_the_records_it_may_mean(visit, letters):
    found = visit("/katalog/suche/", q="alfred kubin")
    assert found.xpath(".//a[@class='filter']") == []
    assert found.xpath(".//a[@class='name-card']/strong/text()") == ["Kubin, Alfred (1877-1959)"]


def test_letters_from_someone_are_not_their_works(client, letters):
    assert titles(page(client, modus="briefe", absender="kubin")) == ["Brief 1", "Brief 2"]


def test_requirement_9_the_full_text_finds_units_by_their_descriptors(client, letters):
    assert titles(page(client, q="zwickledt hesse")) == ["Brief 4"]


def test_requirement_10_a_variant_name_finds_the_units_of_its_record(client, collection):
    make_unit(collection, "Gedicht", actors=[link(make_record("Tucholsky", elements={"variant_names": "Panter"}))])
    assert titles(page(client, q="Panter")) == ["Gedicht"]


def test_an_unpublished_term_does_not_pass_on_its_narrower_terms(client, collection):
    hidden = make_record("Geheim", "place", parent=make_record("Bern", "place"), is_publishable=False)
    make_unit(collection, "Plan", places=[link(make_record("Gasse", "place", parent=hidden))])
    assert [titles(page(client, name=name, unterbegriffe="on")) for name in ("Bern", "Gasse")] == [[], ["Plan"]]


def test_letters_between_two_people_are_found_in_both_directions(client, holdings, collection):
    make_unit(collection, "Roman", actors=[link(holdings["kubin"], "Verfasser")])
    both = {"modus": "briefe", "antworten": "on", "folge": "oldest"}
    assert titles(page(client, absender="Kubin", empfaenger="Piper", von=1920, bis=1929, **both)) == ["Hin", "Her"]
    assert titles(page(client, empfaenger="Kubin", **both)) == ["Hin", "Her", "Spät"]


def test_a_search_without_hits_offers_the_wider_ones_that_have_some(client, holdings):
    found = page(client, modus="briefe", absender="Piper", empfaenger="Kubin", von=1930, bis=1939)
    offers = {a.text_content(): titles(page(client, a.get("href"))) for a in found.find_class("wider")[0].iter("a")}
    assert offers == {"In beiden Richtungen 1": ["Spät"], "In allen Jahren 1": ["Her"]}


def test_a_record_leads_to_its_units_in_each_collection(client, holdings, visit):
    links = visit(f"/katalog/normdatensatz/{holdings['kubin'].identifier}/").xpath(".//*[@id='bestaende']//a")
    assert [a.text_content().split()[-1] for a in links] == ["3", "1"]
    assert titles(visit(links[1].get("href"))) == ["Foto"]


def test_a_visitor_changes_the_language_and_keeps_the_search(client, holdings):
    form = page(client, q="foto").find(".//footer//form")
    response = client.post(form.action, {**form.fields, "language": form.find("button").get("value")}, follow=True)
    assert "1 unit found" in response.text


def test_hits_of_one_decade_are_drawn_by_year(client, holdings):
    bars = page(client, von=1920, bis=1929).xpath("//svg[@class='histogram']/a")
    found = {bar.get("aria-label"): titles(page(client, bar.get("href"))) for bar in bars}
    assert found == {"1921: 1": ["Hin"], "1922: 1": ["Her"]}


def test_the_names_with_the_most_hits_are_offered_after_one_of_just_that_name(client, collection):
    for name, units in [("Benvenuto", 1), ("Carl", 2), ("Eckart", 0), ("Gerhart", 3)]:
        record = make_record(f"Hauptmann, {name}")
        for audience in ["external"] * units + ["internal"] * (4 - units):
            make_unit(collection, "Brief", audience=audience, actors=[link(record)])
    make_record("Hauptmann", "subject")
    cards = page(client, q="hauptmann").xpath("//ul[@aria-label='Namen und Begriffe']/li")
    names = ["Hauptmann", "Hauptmann, Gerhart", "Hauptmann, Carl"]
    assert [name in card.text_content() for name, card in zip(names, cards, strict=True)] == [True] * 3
    assert "Hauptmann," not in cards[0].text_content()
