import json

from django.db import connection
from django.test.utils import CaptureQueriesContext

from cataloguing.operations.add_units import add_collection, add_units
from core.accounts.rights import SYSTEM
from core.models import Institution
from core.operations.site import change_site
from tests.makers import described, link, make_record, make_unit
from tests.portal.catalogue.pages import address_of, hits, texts


def test_a_unit_has_its_ancestors_access_copies_and_citation(client, visit, letters):
    copy = {"url": "https://example.org/scan", "text": "Scan"}
    unit = make_unit(
        letters.file,
        "Karte </script>",
        shelfmark="NL 1/9",
        dates="1920",
        digital_copies=[copy],
        closure=[{"until": "2999"}],
    )
    page = visit(address_of(unit))
    assert texts(page, ".//ol[@class='trail']/li") == ["Bestände", "Nachlass Erna Muster", "Korrespondenz"]
    assert texts(page, ".//dl[contains(@class, 'key-facts')]/dd") == ["NL 1/9", "1920", "Nur nach Anmeldung", "Scan"]
    assert "bis zum 31. Dezember 2999 gesperrt" in page.text_content()
    url = f"http://testserver{address_of(unit)}"
    assert texts(page, ".//*[@id='citation']") == [
        f"Musterarchiv, Nachlass Erna Muster, NL 1/9: Karte </script>, 1920. {url}"
    ]
    data = json.loads(page.xpath("string(//script[@type='application/ld+json'])"))
    assert (data["name"], data["url"], data["isPartOf"]["name"]) == ("Karte </script>", url, "Korrespondenz")
    assert texts(page, ".//a[@rel='prev']") == ["Brief 4"]


def test_l5_an_internal_note_beside_a_public_one_is_neither_shown_nor_found(visit, collection):
    unit = make_unit(collection, "Brief", notes=[{"text": "Offenkundig"}, {"text": "Verschwiegen", "internal": True}])
    text = visit(address_of(unit)).text_content()
    assert ("Offenkundig" in text, "Verschwiegen" in text) == (True, False)
    assert [hits(visit("/katalog/suche/", q=word)) for word in ("Offenkundig", "Verschwiegen")] == [["Brief"], []]


def test_requirement_24_each_descriptor_leads_to_its_record(visit, letters):
    addresses = visit(address_of(letters.units[0])).xpath(".//*[@id='deskriptoren']//a/@href")
    names = [texts(visit(address), ".//h1")[0] for address in addresses]
    assert names == ["Kubin, Alfred 1877-1959", "Piper, Reinhard", "Bern"]


def test_requirement_25_descriptors_stand_by_kind_then_role_then_name(visit, collection):
    actors = [("Akademie", "body", "Verfasser"), ("Zander", "person", "Adressat"), ("Ärmel", "person", "Adressat")]
    actors += [("Abel", "person", "Zaungast"), ("Wolf", "person", "Verfasserin")]
    links = [link(make_record(name, kind), role) for name, kind, role in actors]
    unit = make_unit(collection, "Brief", actors=links, places=[link(make_record("Aachen", "place"))])
    names = texts(visit(address_of(unit)), ".//*[@id='deskriptoren']//a")
    assert names == ["Wolf", "Ärmel", "Zander", "Abel", "Akademie", "Aachen"]


def test_requirement_6_a_link_shows_its_role_note_and_dates(visit, collection):
    actor = link(make_record("Wolf"), "Adressat", note="als Verleger", dates="1920-1925")
    page = visit(address_of(make_unit(collection, "Brief", actors=[actor])))
    assert texts(page, ".//*[@id='deskriptoren']//dd/*") == ["Wolf", "Adressat", "1920-1925 · als Verleger"]


def test_many_siblings_cost_no_more_queries_and_each_can_be_reached(client, visit, collection):
    def queries(unit):
        with CaptureQueriesContext(connection) as captured:
            client.get(address_of(unit))
        return len(captured)

    def add(numbers):
        return add_units(collection, "item", [described(f"Nr. {n}") for n in numbers], by=SYSTEM)

    units = add(range(30))
    few = visit(address_of(units[10]))
    assert texts(few, ".//ul[@class='outline']/li[not(@class)]") == [f"Nr. {n}" for n in range(3, 18)]
    units += add(range(30, 70))
    among_seventy = queries(units[60])
    add(range(70, 200))
    assert queries(units[60]) == among_seventy
    page = visit(address_of(units[60]))
    assert texts(page, ".//ul[@class='outline']/li[not(@class)]") == [f"Nr. {n}" for n in range(53, 68)]
    for gap in page.xpath(".//li[@class='gap']/a/@href"):
        assert hits(visit(gap)) == [f"Nr. {n}" for n in range(50, 100)]


def test_the_preview_shows_the_public_page_or_why_there_is_none(archivist_client, visit, collection):
    series = make_unit(collection, "Serie", "class", audience="internal")
    letter = make_unit(series, "Brief", closure=[{"until": "2999", "hides": True}])
    change_site(by=SYSTEM, is_public=False)
    assert texts(visit(f"/katalog/vorschau/{collection.pk}/"), ".//h1") == ["Nachlass Erna Muster"]
    assert texts(visit(f"/katalog/vorschau/{letter.pk}/"), ".//li") == [
        "Serie ist intern.",
        "Brief ist durch eine Sperrfrist bis zum 31. Dezember 2999 verborgen.",
    ]
    foreign = add_collection(Institution.objects.create(isil="DE-2", name="Anderes"), described("Fremd"), by=SYSTEM)
    assert archivist_client.get(f"/katalog/vorschau/{foreign.pk}/").status_code == 404


def test_collections_stand_under_their_headings_and_are_searched_within_them(visit, institution, collection):
    for title, *headings in [("Kubin", "Nachlässe", "Kunst"), ("Plakate", "Sammlungen"), ("Hesse", "Nachlässe")]:
        description = described(title, tectonics=[{"text": heading} for heading in headings])
        make_unit(add_collection(institution, description, by=SYSTEM, audience="external"), f"Brief {title}")
    page = visit("/katalog/bestaende/")
    assert texts(page, ".//h2[@class='group'] | .//h3") == [
        *("Nachlass Erna Muster", "Nachlässe", "Hesse", "Nachlässe › Kunst", "Kubin", "Sammlungen", "Plakate")
    ]
    below = visit("/katalog/bestaende/" + page.xpath(".//nav[@class='facets']//a/@href")[0])
    assert texts(below, ".//h3") == ["Hesse", "Kubin"]
    asked = dict(below.xpath(".//form")[0].form_values()) | {"q": "Brief"}
    assert hits(visit("/katalog/suche/", **asked)) == ["Brief Kubin", "Brief Hesse"]


def test_roles_are_named_in_the_language_of_the_visitor(client, visit, letters):
    client.cookies["django_language"] = "en"
    roles = texts(visit(address_of(letters.units[0])), ".//*[@id='deskriptoren']//*[@class='aside']")
    assert roles[:2] == ["Writer", "Addressee"]


def test_a_box_is_named_before_its_number(visit, collection):
    boxes = [{"text": "2", "kind": "Kasten"}, {"text": "Mappe 7", "kind": "Mappe"}, {"text": "12a"}]
    page = visit(address_of(make_unit(collection, "Brief", containers=boxes)))
    assert texts(page, ".//dd[@class='fact-containers']") == ["Kasten 2", "Mappe 7", "12a"]
