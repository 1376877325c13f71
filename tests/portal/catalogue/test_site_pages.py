import re
from urllib.parse import unquote
from urllib.robotparser import RobotFileParser

import pytest
from django.test import Client
from lxml import etree

from cataloguing.operations.change_units import set_audience
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from core.models import Institution
from core.operations.site import change_site
from portal.catalogue import sitemap, visitor_list
from tests.makers import described, make_unit
from tests.portal.catalogue.pages import address_of, hits, texts

pytestmark = pytest.mark.database

LIST, CHANGE = "/katalog/merkliste/", "/katalog/merkliste/aendern/"


def test_the_login_page_leads_to_the_catalogue_with_the_institutions_texts(client, visit, archivist, collection):
    change_site(by=SYSTEM, name="Nachlässe <online>", imprint="Verantwortlich: E. M.", privacy="Nichts", logo=b"GIF89a")
    assert "/katalog/" in visit("/").xpath(".//a/@href")
    home = visit("/katalog/")
    assert texts(home, ".//h1 | .//h3") == ["Nachlässe <online>", "Nachlass Erna Muster"]
    assert client.get(home.xpath("//header//img/@src")[0]).content == b"GIF89a"
    assert "Verantwortlich: E. M." in visit("/katalog/impressum/").text_content()
    assert "Nichts" in texts(visit("/katalog/datenschutz/"), ".//p")


def test_without_cookies_the_list_says_so_within_the_catalogue(collection):
    client = Client(enforce_csrf_checks=True)
    refusal = client.post(CHANGE, {"merken": collection.identifier})
    assert (refusal.status_code, refusal.templates[0].name) == (403, "portal/refused.html")
    assert "<h1>Die Merkliste braucht Cookies</h1>" in refusal.text
    assert client.get(CHANGE)["Location"] == LIST


def test_a_visitor_collects_units_and_mails_them(client, visit, letters):
    for unit in letters.units:
        assert client.post(CHANGE, {"merken": unit.identifier, "zurueck": "//example.org/"})["Location"] == LIST
    client.post(CHANGE, {"entfernen": letters.units[1].identifier})
    set_audience([letters.units[2].pk], "internal", by=SYSTEM)
    page = visit(LIST)
    assert hits(page) == ["Brief 1", "Brief 4"]
    mail = unquote(page.xpath(".//a[starts-with(@href, 'mailto:post@example.org?')]/@href")[0])
    assert f"NL 1/1, Brief 1, 1921\r\nhttp://testserver{address_of(letters.units[0])}" in mail
    client.post(CHANGE, {"leeren": "1"})
    assert hits(visit(LIST)) == []


def test_the_request_names_closures_and_conditions_however_long_they_are(client, visit, letters, collection):
    edit_unit(collection, described(use_conditions="Kopien nur mit Erlaubnis der Erben. " * 80), by=SYSTEM)
    edit_unit(letters.units[1], described(closure=[{"until": "2999"}], access="Nur als Kopie"), by=SYSTEM)
    for unit in letters.units[:2]:
        client.post(CHANGE, {"merken": unit.identifier})
    page = visit(LIST)
    mail, text = unquote(page.xpath(".//a[starts-with(@href, 'mailto')]/@href")[0]), page.findtext(".//pre")
    for request in (mail, text):
        assert re.search(r"- [^\n]*gesperrt[^\n]*\(Gilt für NL 1/2\)", request) and "2999" in request
        assert "Nur nach Anmeldung (Gilt für NL 1/1)" in request and "Nur als Kopie (Gilt für NL 1/2)" in request
        assert "Kopien nur mit Erlaubnis der Erben." in request and request.count("(Gilt für alle)") == 1
    assert text.count("der Erben") == 80


def test_without_a_mail_address_the_request_still_names_its_recipient(client, visit, letters):
    Institution.objects.update(email="", address="Am Deich 1\n25813 Husum")
    client.post(CHANGE, {"merken": letters.units[0].identifier})
    page = visit(LIST)
    assert page.findtext(".//pre").startswith("An: Musterarchiv\nAm Deich 1\n25813 Husum\n\n")
    assert "Für Musterarchiv ist im Katalog keine E-Mail-Adresse hinterlegt" in page.text_content()


def test_a_full_list_says_so_and_a_long_mail_is_shortened(client, visit, letters, monkeypatch):
    monkeypatch.setattr(visitor_list, "MOST_UNITS", 3)
    monkeypatch.setattr(visitor_list, "LONGEST_MAIL_LINK", 400)
    responses = [client.post(CHANGE, {"merken": unit.identifier}, follow=True) for unit in letters.units]
    assert ["höchstens 3 Einheiten" in response.text for response in responses] == [False, False, False, True]
    assert "NL 1/1\r\nNL 1/2\r\nNL 1/3" in unquote(visit(LIST).xpath(".//a[starts-with(@href, 'mailto')]/@href")[0])


def test_the_sitemap_lists_every_public_page_once_in_parts(client, letters, monkeypatch):
    def locations(address):
        return etree.fromstring(client.get(address).content).xpath("//*[local-name() = 'loc']/text()")

    monkeypatch.setattr(sitemap, "ADDRESSES_A_PART", 3)
    make_unit(letters.file, "Intern", audience="internal")
    robots = RobotFileParser()
    robots.parse(client.get("/robots.txt").text.splitlines())
    parts = locations(robots.site_maps()[0])
    pages = [page for part in parts for page in locations(part)]
    assert (len(parts), len(pages), len(set(pages))) == (6, 3 + 7 + 6, 3 + 7 + 6)
    assert all(client.get(page).status_code == 200 and robots.can_fetch("*", page) for page in pages)
    assert not any(robots.can_fetch("*", page) for page in ("/katalog/suche/?q=a", "/anmelden/"))
    assert client.get("/sitemap-einheiten-4.xml").status_code == 404


def test_the_catalogue_keeps_its_institutions_name_when_an_import_brings_another(visit, make_user, archivist):
    other = Institution.objects.create(isil="DE-2", name="Anderes Archiv")
    assert texts(visit("/katalog/"), ".//h1") == ["Musterarchiv"]
    make_user("reader", at=other)
    assert texts(visit("/katalog/"), ".//h1") == ["Öffentlicher Katalog"]


@pytest.mark.parametrize("address", ["/katalog/einheit/nix/", "/katalog/normdatensatz/nix/", "/katalog/nix/"])
def test_a_wrong_address_keeps_the_catalogues_frame_unless_that_is_off(client, collection, address):
    page = client.get(address)
    assert (page.status_code, "/katalog/suche/" in page.text, "masthead" in page.text) == (404, True, True)
    change_site(by=SYSTEM, is_public=False)
    page = client.get(address)
    assert (page.status_code, collection.institution.name in page.text) == (404, False)


def test_a_file_with_a_download_button_is_sent_as_a_download(client, collection, letters):
    sent = [client.get(address) for address in (f"{address_of(collection)}cmif.xml", "/beacon.txt")]
    assert [reply["Content-Disposition"].partition(";")[0] for reply in sent] == ["attachment", "inline"]
    for reply in sent:
        reply.getvalue()
