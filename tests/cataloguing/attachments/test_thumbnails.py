import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from lxml import html

from tests.makers import make_unit
from tests.scans import attach, pdf, picture_in

pytestmark = pytest.mark.database


def thumbnails(client, address):
    return html.fromstring(client.get(address).text).xpath("//main//img[@loading='lazy'][@width][@height]/@src")


def keys(addresses):
    return sorted(int(address.split("/bild/")[0].rpartition("/")[2]) for address in addresses)


def test_staff_see_the_first_page_and_visitors_the_first_that_the_gate_passes(collection, archivist_client):
    letter, visitor = make_unit(collection, "Brief"), Client()
    attach(letter, b"kein Bild", "a.txt", is_public=True)
    (envelope,), pages = attach(letter), attach(letter, pdf(2), "a.pdf", is_public=True)
    (closed,) = attach(make_unit(collection, "Brief", closure=[{"until": "2190"}]), is_public=True)
    for address in ("/suche/?q=Brief", f"/tabelle/{collection.pk}/", "/tabelle/suche/?q=Brief"):
        assert keys(found := thumbnails(archivist_client, address)) == [envelope.pk, closed.pk]
    assert picture_in(archivist_client.get(found[0])).height == 150
    for client in (archivist_client, visitor):
        assert keys(found := thumbnails(client, "/katalog/suche/?q=Brief")) == [pages[0].pk]
    assert picture_in(visitor.get(found[0])).height == 150


def test_one_query_finds_them_all(collection, archivist_client):
    for _letter in range(5):
        attach(make_unit(collection, "Brief"), is_public=True)
    for address in ("/suche/?q=Brief", f"/tabelle/{collection.pk}/", "/katalog/suche/?q=Brief"):
        with CaptureQueriesContext(connection) as queries:
            assert len(thumbnails(archivist_client, address)) == 5
        assert sum("core_picture" in query["sql"] for query in queries) == 1
