"""The rows of navigation: the header's, and the tabs of a collection or a section."""

from collections import Counter

import lxml.html
import pytest
from django.urls import reverse

from cataloguing.models.accessions import Accession
from cataloguing.operations.edit_accessions import save_accession
from core.accounts.rights import SYSTEM
from core.models import ChangeSet, Job, User
from exports.models.deliveries import Delivery
from tests.jobs import run_pending
from tests.makers import make_unit

ROWS = "//nav[@class='site-nav' or contains(concat(' ', @class, ' '), ' tabs ')]"


@pytest.fixture
def visit(client, db):
    client.force_login(User.objects.create_superuser("operator"))

    def page_at(address):
        response = client.get(address, follow=True)
        assert response.status_code == 200, address
        return lxml.html.fromstring(response.text)

    return page_at


def labels(elements):
    return [element.text_content().strip() for element in elements]


def test_no_page_that_the_navigation_leads_to_has_a_third_row_or_a_label_twice(visit, collection):
    waiting, seen = ["/", collection.get_absolute_url()], set()
    while waiting:
        seen.add(address := waiting.pop())
        page = visit(address)
        links = page.xpath(f"{ROWS}//a")
        assert len(page.xpath(ROWS)) <= 2, address
        assert [label for label, count in Counter(labels(links)).items() if count > 1] == [], address
        waiting += {link.get("href") for link in links if link.get("href").startswith("/")} - seen - set(waiting)
    assert len(seen) > 30


def assert_inside(page, collection, tab):
    assert labels(page.xpath("//*[@class='desk-bar']//*[contains(@class, 'desk-name')]")) == [collection.title]
    assert labels(page.xpath(f"{ROWS}//a[@aria-current]")) == ["Bestände", tab]
    assert len(page.xpath(ROWS)) == 2


def test_every_tab_stays_inside_the_collection(visit, collection):
    tabs = visit(collection.get_absolute_url()).xpath("//*[@class='desk-bar']/nav/a")
    assert len(tabs) >= 9
    for tab in tabs:
        assert_inside(visit(tab.get("href")), collection, tab.text_content().strip())


@pytest.mark.parametrize(("target", "tab"), [("kalliope", "Liefern"), ("folder-labels", "Drucken")])
def test_the_way_to_a_file_stays_inside_the_collection(visit, client, collection, target, tab):
    make_unit(collection, "Mappe ohne Signatur", "file")
    client.post(reverse("exports:deliver", args=[collection.pk, target]))
    run_pending()
    findings = reverse("exports:findings", args=[collection.pk, target, "no_shelfmark"])
    for address in (findings, Job.objects.get().get_absolute_url(), Delivery.objects.get().get_absolute_url()):
        assert_inside(visit(address), collection, tab)


def test_an_accession_that_is_opened_from_a_collection_stays_inside_it(visit, collection, institution):
    values = {"content": "Eine Kiste", "collection_pks": [collection.pk]}
    save_accession(Accession(institution=institution), values, by=SYSTEM)
    (address,) = visit(f"{reverse('cataloguing:accessions')}?bestand={collection.pk}").xpath("//tbody//th/a/@href")
    assert_inside(visit(address), collection, "Erwerbung")


def test_a_change_set_stays_inside_its_collection(visit, collection):
    make_unit(collection, "Brief")
    assert_inside(visit(reverse("core:change_set", args=[ChangeSet.objects.latest("pk").pk])), collection, "Verlauf")
