"""What the pages of editor and catalogue give the viewer."""

import json

import lxml.html
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from cataloguing.attachments.viewer.feed import WINDOW
from cataloguing.models import Attachment
from cataloguing.operations.arrange_pages import move_pages
from cataloguing.operations.change_files import withdraw_files
from core.accounts.rights import SYSTEM
from core.models import Institution
from tests.makers import make_unit
from tests.scans import attach, pdf, picture_in, scan

pytestmark = pytest.mark.database


@pytest.fixture
def letter(collection):
    return make_unit(collection, "Brief")


def found(response, path):
    return lxml.html.fromstring(response.text).xpath(path)


def described(client, url, keys):
    return client.get(url, {"seiten": ",".join(map(str, keys))}).json()["pages"]


def test_a_unit_without_files_asks_for_them_once_and_has_no_viewer(archivist_client, letter):
    with CaptureQueriesContext(connection) as queries:
        page = archivist_client.get(letter.get_absolute_url())
    asking = [query for query in queries if query["sql"].startswith('SELECT "cataloguing_attachment"')]
    assert len(asking) == 1
    assert not found(page, "//*[@data-pages-url]")


def test_a_reader_gets_a_count_and_the_first_page_and_the_rest_in_windows(client, make_user, letter):
    keys = [page.pk for page in attach(letter, pdf(WINDOW + 20), 'a"<b>.pdf')]
    client.force_login(make_user("reader"))
    page = client.get(letter.get_absolute_url())
    (record,) = found(page, "//*[@data-pages-url]")
    assert record.get("data-page-total") == str(len(keys))
    assert json.loads(record.get("data-first-page"))["name"] == 'a"<b>.pdf, Seite 1'
    assert not found(page, "//*[@data-may-arrange] | //a[contains(@href, '/stapel/')]")
    url = record.get("data-pages-url")
    assert client.get(url).json() == {"keys": keys}
    assert [one["key"] for one in described(client, url, keys)] == keys[:WINDOW]
    assert described(client, url, ["x", "9" * 40]) == []


def test_staff_learn_nothing_of_the_pages_of_another_unit_or_institution(client, make_user, collection, letter):
    (page,) = attach(letter)
    client.force_login(make_user("archivist"))
    assert described(client, f"/einheiten/{collection.pk}/seiten/", [page.pk]) == []
    client.force_login(make_user("administrator", at=Institution.objects.create(isil="DE-2", name="Anderes")))
    assert client.get(f"/einheiten/{letter.pk}/seiten/").status_code == 404


def test_the_catalogue_and_its_preview_show_and_count_only_what_is_released(client, archivist, letter):
    (internal,), (image,) = attach(letter, name="Geheim.jpg"), attach(letter, scan(), "Geheim.jpg", is_public=True)
    shown, withheld = attach(letter, pdf(2), "Geheim.pdf", is_public=True)
    Attachment.objects.filter(pk__in=[internal.pk, withheld.pk]).update(is_public=False, label="Geheim")
    url = f"/katalog/einheit/{letter.identifier}/"
    pages = [client.get(url)]
    client.force_login(archivist)
    pages.append(client.get(f"/katalog/vorschau/{letter.pk}/"))
    for page in pages:
        assert found(page, "//*[@id='scans']/@data-total") == ["2"]
        assert "Geheim" not in page.text
    assert client.get(f"{url}seiten/").json() == {"keys": [image.pk, shown.pk]}
    told = described(client, f"{url}seiten/", [internal.pk, image.pk, shown.pk, withheld.pk])
    assert [[link["label"] for link in page["downloads"]] for page in told] == [["Großes JPEG"]] * 2
    assert "Geheim" not in json.dumps(told)


def test_a_closed_unit_shows_no_sign_of_its_files(client, collection):
    closed = make_unit(collection, "Gesperrt", closure=[{"until": "2090-12-31"}])
    (page,) = attach(closed, is_public=True)
    url = f"/katalog/einheit/{closed.identifier}/"
    assert not found(client.get(url), "//*[@id='scans'] | //link[contains(@href, 'viewer')]")
    assert client.get(f"{url}seiten/").json() == {"keys": []}
    assert described(client, f"{url}seiten/", [page.pk]) == []


def test_the_scans_can_be_read_without_a_script(client, letter):
    attach(letter, is_public=True)
    (second,) = attach(letter, pdf(1), "a.pdf", is_public=True, rights="https://creativecommons.org/licenses/by/4.0/")
    url = f"/katalog/einheit/{letter.identifier}/"
    first = client.get(url, {"scan": "x"})
    assert picture_in(client.get(found(first, "//*[@class='viewer-plain']/img/@src")[0])).width == 600
    assert found(first, "//*[@class='viewer-plain']//a/@href") == [f"?datei={second.pk}#scans"]
    last = client.get(url, {"scan": 99})
    rights, *downloads = found(last, "//*[@class='viewer-about']//a")
    assert rights.text == "CC BY 4.0"
    assert [client.get(link.get("href"))["Content-Type"] for link in downloads] == ["image/jpeg", "application/pdf"]
    assert {f"{url}manifest.json", f"{url}mets.xml"} <= set(found(last, "//a/@href"))


def test_a_cited_address_keeps_to_its_page_or_says_that_it_has_gone(client, collection, letter):
    first, second, third = (page.pk for page in attach(letter, pdf(3), "a.pdf", is_public=True))
    other, url = make_unit(collection, "Andere"), f"/katalog/einheit/{letter.identifier}/"

    def cited(key):
        page = client.get(url, {"datei": key})
        shown = [json.loads(text)["key"] for text in found(page, "//*[@id='scans']/@data-page")]
        return shown, bool(found(page, "//*[@data-missing-page]")), found(page, "//*[@data-missing-page]/a/@href")

    withdraw_files(letter, [first], by=SYSTEM)
    assert cited(third) == ([third], False, [])
    assert cited(first) == cited("x") == ([second], True, [])
    move_pages(letter, [second, third], other, by=SYSTEM)
    assert cited(third) == ([], True, [f"/katalog/einheit/{other.identifier}/?datei={third}#scans"])
