import pytest

from authority.description.elements import ELEMENTS
from authority.gnd.entities import read_entity
from authority.gnd.numbers import uri_of
from core.elements.cleaning import clean_description
from tests.gnd import GOETHE, WEIMAR, number, person, recorded


@pytest.fixture(scope="module")
def entities(shared):
    return {json["gndIdentifier"]: read_entity(json) for json in recorded(shared)}


def test_every_recorded_entity_gives_a_kind_and_statements_that_a_form_would_accept(entities):
    for entity in entities.values():
        stated = {name: statements for name, statements in entity.description.items() if name in ELEMENTS}
        assert entity.kinds
        assert clean_description(ELEMENTS, stated) == stated


def test_a_person_is_taken_over_with_all_that_tells_them_apart(entities):
    goethe = entities[GOETHE]
    assert (str(goethe), goethe.kinds) == ("Goethe, Johann Wolfgang von (1749-1832)", ("person",))
    assert goethe.description["existence"] == [{"text": "28.08.1749–22.03.1832", "normal": "1749-08-28/1832-03-22"}]
    assert {"text": "Weimar", "kind": "Sterbeort"} in goethe.description["places"]
    assert "Schriftsteller" in goethe.texts("occupations")
    assert {"24602065", "Q5879"} <= set(goethe.texts("identifiers"))
    son = [r for r in goethe.description["relations"] if r["text"] == "Goethe, August von"]
    assert [(r["role"], r.get("inverse")) for r in son] == [("parent", True)]


def test_oddities_of_the_recorded_entities(entities):
    assert entities[WEIMAR].description["coordinates"] == [{"latitude": "50.980299", "longitude": "11.329029"}]
    assert entities["1078790728"].description["existence"][0]["normal"] == "2015-07-03/2015-07-10"
    assert entities["11853677X"].texts("existence") == ["ca. 14. Jh.-"]
    assert (entities["11853677X"].kinds, entities["125630808"].dates) == (("family",), "1888-")
    assert "ISNI" in [s["kind"] for s in entities["1007586-0"].description["identifiers"]]


def test_oddities_that_were_not_recorded():
    json = person(1, "\x98Der\x9c Mu\u0308ller", dateOfBirth=["1801", "1802"], variantName="Einzeln", sameAs=[7, None])
    json |= {"hasGeometry": [{"asWKT": ["Polygon ((1 2, 3 4))"]}], "homepage": [{"id": "javascript:alert(1)"}]}
    assert read_entity(json).description == {
        "name": [{"text": "Der Müller"}],
        "variant_names": [{"text": "Einzeln"}],
        "existence": [{"text": "ab 1801 oder 1802", "normal": "1801/.."}],
    }
    assert read_entity(person(2, "Müller, H.", type=["Person", "UndifferentiatedPerson"])).kinds == ()
    for born, died in (("-0384", "-0322"), ("v384", "v322"), ("1950", "1901"), ("-384", "-322")):
        assert read_entity(person(3, "Alt", born, died)).description["existence"] == [{"text": f"{born}–{died}"}]


def test_works_have_their_authors(entities):
    assert entities["4128140-8"].description["authors"] == [{"text": "Goethe, Johann Wolfgang von", "number": GOETHE}]
    assert entities["300096739"].texts("authors") == ["Lovelady, William Joseph"]


def test_literals_and_rarer_fields_are_read():
    fields = ("hasTeacher", "hasStudent", "hasColleague", "pseudonym", "realIdentity", "relatedPerson")
    json = {field: [{"id": uri_of(number(n)), "label": field}] for n, field in enumerate(fields)}
    json |= {"dateOfBirthAndDeath": ["1801-1870"], "placeOfBirthAsLiteral": "Kleinkleckersdorf"}
    entity = read_entity(person(9, "Muster, Erna", professionOrOccupationAsLiteral=["Türmerin"], **json))
    assert (entity.dates, entity.texts("places")) == ("1801-1870", ["Kleinkleckersdorf"])
    assert entity.texts("occupations") == ["Türmerin"]
    assert [(r["text"], r["role"], "inverse" in r) for r in entity.description["relations"]] == [
        ("hasTeacher", "teacher", False),
        ("hasStudent", "teacher", True),
        ("hasColleague", "colleague", False),
        ("pseudonym", "identity", False),
        ("realIdentity", "identity", False),
        ("relatedPerson", "associate", False),
    ]
