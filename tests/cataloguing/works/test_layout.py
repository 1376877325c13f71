"""A work's page, in the editor and in the catalogue."""

import lxml.html
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from authority.operations.edit_record import edit_record
from authority.operations.relate_records import add_relation
from core.accounts.rights import SYSTEM
from tests.makers import link, make_record, make_unit

pytestmark = pytest.mark.database


@pytest.fixture
def work(institution):
    return make_record("Wolkenatlas", "work")


def public_page(record):
    return f"/katalog/normdatensatz/{record.identifier}/"


def laid_out(page):
    groups = lxml.html.fromstring(page.text).xpath("//*[@class='work-stage'] | //*[@id='units']//tbody")
    titles = ".//li//a/text() | .//a[@class='record-name']/text()"
    return [(group.xpath("(h3 | tr/th)/text()")[0].strip(), group.xpath(titles)) for group in groups]


def test_units_stand_by_stage_then_by_relation_and_each_by_date(work, collection, archivist_client):
    letter, review = make_record("Brief", "genre"), make_record("Rezension", "genre")
    for title, elements in {
        "Kritik": {"subjects": [link(work)], "resource_types": [link(review)]},
        "Aufsatz": {"subjects": [link(work)]},
        "Briefentwurf": {"works": [link(work)], "stage": "Entwurf", "resource_types": [link(letter)]},
        "Fahne": {"works": [link(work, "Fassung")], "stage": "Korrekturfahne"},
        "Ohne Datum": {"works": [link(work)], "stage": "Entwurf"},
        "Später": {"works": [link(work)], "stage": "Entwurf", "dates": "1922"},
        "Früher": {"works": [link(work)], "stage": "Entwurf", "dates": "3.4.1921"},
        "Umbruch": {"works": [link(work)], "stage": "Umbruchbogen"},
        "Lied": {"works": [link(work, "Vertonung")], "stage": "Entwurf"},
        "Mappe": {"works": [link(work)]},
    }.items():
        make_unit(collection, title, **elements)
    for address in (work.get_absolute_url(), public_page(work)):
        assert laid_out(archivist_client.get(address)) == [
            ("Entwurf", ["Früher", "Später", "Ohne Datum"]),
            ("Korrekturfahne", ["Fahne"]),
            ("Umbruchbogen", ["Umbruch"]),
            ("Vertonung", ["Lied"]),
            ("Korrespondenz", ["Briefentwurf"]),
            ("Rezension", ["Kritik"]),
            ("Über das Werk", ["Aufsatz"]),
            ("Weiteres Material", ["Mappe"]),
        ]


def test_nothing_internal_bears_on_the_public_page(work, collection, client):
    make_unit(collection, "Intern", audience="internal", works=[link(work)])
    make_unit(collection, "Interne Verknüpfung", works=[link(work, internal=True)])
    hidden = {"stage": [{"text": "Entwurf", "internal": True}], "dates": [{"text": "1900", "internal": True}]}
    make_unit(collection, "B", works=[link(work), link(work, "Vertrag", internal=True)], **hidden)
    make_unit(collection, "A", works=[link(work)], dates="1950")
    assert laid_out(client.get(public_page(work))) == [("Weiteres Material", ["A", "B"])]


def test_a_long_group_is_cut_short_and_costs_no_more_queries(work, collection, archivist_client):
    def queries():
        with CaptureQueriesContext(connection) as made:
            for address in (work.get_absolute_url(), public_page(work)):
                archivist_client.get(address)
        return len(made)

    counts = []
    for year in range(1900, 1955):
        make_unit(collection, str(year), works=[link(work)], stage="Entwurf", dates=str(year))
        counts += [queries()] if year in (1910, 1911, 1954) else []
    assert counts[1] == counts[2]
    for address in (work.get_absolute_url(), public_page(work)):
        assert len(laid_out(archivist_client.get(address))[0][1]) == 10
        last = archivist_client.get(address, {"gruppe": "entwurf", "seite": 2})
        assert laid_out(last) == [("Entwurf", ["1950", "1951", "1952", "1953", "1954"])]


def test_an_author_and_the_work_lead_to_each_other_until_he_is_withdrawn(work, archivist_client):
    author = make_record("Wolkenstieg, Ottilie", is_incidental=True)
    add_relation(work, "author", author, by=SYSTEM)
    assert work.get_absolute_url() in archivist_client.get(author.get_absolute_url()).text
    assert public_page(work) in archivist_client.get(public_page(author)).text
    assert public_page(author) in archivist_client.get(public_page(work)).text
    edit_record(author, {}, by=SYSTEM, is_publishable=False)
    assert "Wolkenstieg" not in archivist_client.get(public_page(work)).text
