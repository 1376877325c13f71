import pytest
from django.urls import reverse

from authority.operations.merge_records import merge_records
from authority.operations.relate_records import add_relation
from cataloguing.operations.add_units import add_collection
from core.accounts.rights import SYSTEM
from core.models import Institution
from tests.makers import described, link, make_record, make_unit

pytestmark = pytest.mark.database

LIST = reverse("authority:records")


def found(client, **parameters):
    return [row.record.name for row in client.get(LIST, parameters).context["rows"]]


@pytest.fixture
def records(institution):
    history = {"history": "<p>Malerin in <em>Köniz</em></p>", "occupations": "Grafikerin"}
    return [
        make_record("Bähler, Helene", dates="1898-1976", elements=history, gnd_id="118567365"),
        make_record("Abteilung für Meteorologie und Lufthygiene", "body", dates="ab 1980"),
        make_record("Twain, Mark", dates="1835-1910", elements={"variant_names": "Clemens, Samuel"}),
    ]


def test_requirements_11_12_15_names_whatever_their_spelling(archivist_client, records):
    assert found(archivist_client, q="bahler helene") == ["Bähler, Helene"]
    assert found(archivist_client, q="Helene Baehler") == ["Bähler, Helene"]
    assert found(archivist_client, q="abteilung lufthygiene") == ["Abteilung für Meteorologie und Lufthygiene"]
    assert found(archivist_client, q="hygien", art="person") == []
    assert "<mark>Clemens, Samuel</mark>" in archivist_client.get(LIST, {"q": "clemens"}).text


def test_a_record_is_found_by_its_numbers_also_former_ones(archivist_client, records):
    duplicate = make_record("Baehler, H.")
    merge_records(duplicate, into=records[0], by=SYSTEM)
    for text in (records[0].identifier, duplicate.identifier, "https://d-nb.info/gnd/118567365"):
        assert found(archivist_client, q=text) == ["Bähler, Helene"]


def test_requirement_13_other_fields_and_dates_by_range(archivist_client, records):
    assert found(archivist_client, q="koeniz") == []
    assert found(archivist_client, q="koeniz", feld="history") == ["Bähler, Helene"]
    assert found(archivist_client, q="koeniz", feld="occupations") == []
    assert found(archivist_client, q="helene grafik", feld="all") == ["Bähler, Helene"]
    assert found(archivist_client, zeit="1900-1905") == ["Bähler, Helene", "Twain, Mark"]
    assert found(archivist_client, zeit="2001") == ["Abteilung für Meteorologie und Lufthygiene"]
    assert "zeit" in archivist_client.get(LIST, {"zeit": "1950-1900"}).context["query"].errors


def test_requirement_17_counts_of_readable_units_and_records_combined(archivist_client, collection, records):
    helene, _body, mark = records
    make_unit(collection, "Brief an beide", actors=[link(helene, "Verfasser", "Adressat"), link(mark, "Adressat")])
    make_unit(collection, "Brief allein", actors=[link(helene, "Verfasser")])
    foreign = add_collection(Institution.objects.create(isil="DE-2", name="Anderes"), described("NL"), by=SYSTEM)
    make_unit(foreign, "Fremder Brief", actors=[link(helene, "Verfasser")])
    response = archivist_client.get(LIST)
    assert [row.units for row in response.context["rows"]] == [0, 2, 1]
    search = reverse("cataloguing:search")
    assert f'href="{search}?record={helene.pk}"' in response.text
    both = archivist_client.get(search, {"record": [helene.pk, mark.pk]}).text
    assert "Brief an beide" in both and "Brief allein" not in both


def test_requirements_3_18_lists_show_references_but_no_relations(archivist_client, institution):
    lake = make_record("See", "subject")
    add_relation(lake, "see_also", make_record("Weiher", "subject"), by=SYSTEM)
    add_relation(lake, "described_in", make_record("Seenbuch", "work"), by=SYSTEM)
    page = archivist_client.get(LIST, {"q": lake.identifier}).text
    assert "Weiher" in page and "Seenbuch" not in page


def test_requirement_19_the_index_starts_one_entry_earlier(archivist_client, records):
    entries = archivist_client.get(reverse("authority:index"), {"wort": "Cl"}).context["entries"]
    assert [name.text for name, _units in entries] == ["Bähler, Helene", "Clemens, Samuel", "Twain, Mark"]


def test_the_number_of_queries_does_not_grow_with_the_list(
    archivist_client, institution, django_assert_max_num_queries
):
    top = make_record("Bern", "place")
    for number in range(30):
        add_relation(make_record(f"Gasse {number}", "place", parent=top), "see_also", top, by=SYSTEM)
    with django_assert_max_num_queries(16):
        assert len(found(archivist_client)) == 31


@pytest.mark.parametrize("odd", ["", "x", "-1", "9" * 30, "²", "%", "\0"])
def test_odd_parameters_give_an_answer(curator_client, records, odd):
    keys = "q feld art zeit stand folge seite wort ab begriff unter von bis kinds record weise element rolle"
    pages = "records index thesaurus thesaurus_level pick_term duplicates distinctions merge bulk move_records"
    addresses = [reverse(f"authority:{name}") for name in [*pages.split(), "delete_records"]]
    for address in [*addresses, records[0].get_absolute_url(), reverse("authority:add_record", args=["place"])]:
        assert curator_client.get(address, dict.fromkeys(keys.split(), odd)).status_code in (200, 422)
