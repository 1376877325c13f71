import lxml.html
import pytest
from django.urls import reverse

from authority.description.headings import find_record
from authority.operations.merge_records import merge_records
from authority.operations.relate_records import add_relation
from authority.relations.graph import graph_of
from authority.relations.roles import relations_of
from authority.store.records import save_records
from cataloguing.operations.add_units import add_collection
from core.accounts.rights import SYSTEM, Right
from core.history.recording import changing
from core.models import Institution
from tests.makers import described, link, make_record, make_unit

pytestmark = pytest.mark.database


def texts(response, path):
    return [" ".join(node.text_content().split()) for node in lxml.html.fromstring(response.text).xpath(path)]


@pytest.fixture
def erna(institution):
    return make_record("Muster, <Erna> & Co", elements={"history": "<p>Malerin</p>"})


def test_requirements_20_to_22_its_readable_units_in_all_and_by_role(archivist_client, collection, erna):
    make_unit(collection, "Brief 1", actors=[link(erna, "Verfasserin", "Adressat", note="Kopie")])
    make_unit(collection, "Brief 2", actors=[link(erna, "Verfasser")])
    make_unit(collection, "Foto", actors=[link(erna, "Modell für Hände")])
    foreign = add_collection(Institution.objects.create(isil="DE-2", name="Anderes"), described("NL"), by=SYSTEM)
    make_unit(foreign, "Fremder Brief", actors=[link(erna, "Verfasser", "Gutachter")])

    page = archivist_client.get(erna.get_absolute_url())
    assert texts(page, "//h1") == ["Muster, <Erna> & Co"]
    assert "<p>Malerin</p>" in page.text and "Kopie" in page.text
    assert texts(page, "//*[@id='units']/nav/a") == ["Alle Rollen 3", "Verfasser 2", "Adressat 1", "Modell für Hände 1"]
    written = archivist_client.get(erna.get_absolute_url(), {"rolle": "verfasser"})
    assert texts(written, "//*[@id='units']//td/a") == ["Brief 1", "Brief 2"]


def test_requirements_3_26_objects_with_their_role_and_references_apart(archivist_client, erna):
    add_relation(erna, "architect_of", make_record("Haus am See", "object"), by=SYSTEM, note="Entwurf")
    add_relation(erna, "see_also", make_record("Atelier Muster", "body"), by=SYSTEM)
    page = archivist_client.get(erna.get_absolute_url())
    (row,) = texts(page, "//*[@aria-labelledby='relations']//tbody/tr")
    assert row.startswith("Architekt von Haus am See Entwurf")
    assert texts(page, "//*[@aria-labelledby='in-thesaurus']//dd//a") == ["Atelier Muster"]
    assert texts(page, "//*[contains(@class, 'party')]//title") == ["Architekt von: Haus am See"]


def test_the_drawing_keeps_its_boxes_apart_and_says_what_it_leaves_out(erna):
    for number in range(27):
        add_relation(erna, "colleague", by=SYSTEM, name=f"Kollege {number}")
    add_relation(erna, "teacher", by=SYSTEM, name="Kollege 0")
    graph = graph_of(erna.name, relations_of(erna.pk))
    assert (len(graph.nodes), graph.left_out, graph.nodes[0].roles) == (24, 3, "Lehrer, Kollege")
    for one in graph.nodes:
        assert 0 <= one.y <= graph.height - graph.box_height
        assert [other for other in graph.nodes if other.x == one.x and abs(other.y - one.y) < graph.box_height] == [one]


def test_the_address_of_a_merged_record_leads_to_the_survivor(archivist_client, erna):
    duplicate = make_record("Muster, E.")
    merge_records(duplicate, into=erna, by=SYSTEM)
    assert archivist_client.get(duplicate.get_absolute_url()).url == erna.get_absolute_url()
    assert archivist_client.get(f"/normdaten/{'9' * 30}/").status_code == 404


def test_what_the_gnd_says_is_shown_apart_and_drawn_as_such(archivist_client, erna):
    karl = make_record("Muster, Karl", gnd_id="118577166")
    add_relation(erna, "parent", karl, by=SYSTEM)
    draft = erna.draft()
    draft.gnd_id = "118567365"
    draft.from_gnd = {
        "occupations": [{"text": "Grafikerin"}],
        "former_numbers": [{"text": "130000000"}],
        "relations": [
            {"role": "parent", "text": "Muster, Carl", "number": karl.gnd_id},
            {"role": "spouse", "text": "Beispiel, Otto", "number": "118577174"},
        ],
    }
    with changing(SYSTEM, "Edited", Right.MANAGE_RECORDS) as log:
        save_records(log, [draft])
    page = archivist_client.get(erna.get_absolute_url())
    assert texts(page, "//*[@aria-labelledby='from-gnd']//dd") == ["Grafikerin"]
    assert "Grafikerin" not in texts(page, "//*[@aria-labelledby='description']")[0]
    drawn = texts(page, "//*[contains(@class, 'party')]//title")
    assert drawn == ["Elternteil: Muster, Karl", "Ehepartner (GND): Beispiel, Otto"]
    assert find_record("130000000") == erna


def test_a_relation_that_exports_leave_out_is_marked_and_can_be_published(curator_client, erna):
    add_relation(erna, "teacher", make_record("Lehrer, Karl", is_incidental=True), by=SYSTEM)
    add_relation(erna, "parent", make_record("Geheim, Otto", is_publishable=False), by=SYSTEM)
    page, eac = curator_client.get(erna.get_absolute_url()), reverse("exports:export_eac", args=[erna.pk])
    assert (page.text.count("Diese Beziehung fehlt"), b"Lehrer" in curator_client.get(eac).getvalue()) == (2, False)
    (url,) = lxml.html.fromstring(page.text).xpath("//button[.='Öffentlich machen']/@hx-post")
    assert curator_client.post(url, follow=True).text.count("Diese Beziehung fehlt") == 1
    assert b"Lehrer, Karl" in curator_client.get(eac).getvalue()
