"""The history by person and period."""

import datetime

import lxml.html
import pytest
from django.urls import reverse
from django.utils import timezone
from pytest_django.asserts import assertContains, assertNotContains

from core.dates.days import read_days
from core.errors import Refused
from core.models import ChangeSet, Institution
from tests.makers import make_unit

pytestmark = pytest.mark.database
SITE = reverse("core:history")


@pytest.mark.parametrize(
    ("typed", "first", "last"),
    [
        *((typed, "2026-04-03", "2026-04-03") for typed in ("3.4.2026", "03.04.26", "3. 4.", "3.4", "2026-04-03")),
        ("3. April 2026", "2026-04-03", "2026-04-03"),
        ("24.12.", "2025-12-24", "2025-12-24"),
        ("Februar 2024", "2024-02-01", "2024-02-29"),
        ("2025", "2025-01-01", "2025-12-31"),
        (" Gestern", "2026-04-30", "2026-04-30"),
    ],
)
def test_days_are_read_as_people_type_them(typed, first, last):
    assert [day.isoformat() for day in read_days(typed, datetime.date(2026, 5, 1))] == [first, last]


@pytest.mark.parametrize("typed", ["31.2.2026", "1.13.", "bald", "um 2020", "nach 2020", "0001", "9999", "9" * 5000])
def test_what_is_no_recent_day_is_refused(typed):
    with pytest.raises(Refused, match=typed[:4]):
        read_days(typed, datetime.date(2026, 5, 1))


def made_at(moment, collection, title, by):
    make_unit(collection, title, audience="internal", by=by)
    at = timezone.make_aware(datetime.datetime.fromisoformat(moment))
    ChangeSet.objects.filter(pk=ChangeSet.objects.first().pk).update(at=at)


def subjects(response):
    return [event.change_set.subject for event in response.context["events"]]


def test_site_and_collection_and_their_downloads_filter_by_local_days(archivist_client, collection, make_user):
    anna, bert = make_user("trainee", "anna"), make_user("trainee", "bert")
    made_at("2020-02-29 23:59", collection, "Davor", anna)
    made_at("2020-03-01 00:00", collection, "Erster", anna)
    made_at("2020-03-15 12:00", collection, "Mitte", bert)
    made_at("2020-03-31 23:59", collection, "Letzter", anna)
    made_at("2020-04-01 00:00", collection, "Danach", anna)
    march = {"ab": "März 2020", "bis": "März 2020"}
    for url in (SITE, reverse("cataloguing:collection_history", args=[collection.pk])):
        page = archivist_client.get(url, march)
        assertContains(page, "vom 01.03.2020 bis zum 31.03.2020")
        assert subjects(page) == ["Letzter", "Mitte", "Erster"]
        assert subjects(archivist_client.get(url, {"person": bert.pk})) == ["Mitte"]
        rows = archivist_client.get(url, march | {"person": anna.pk, "tabelle": "csv"}).getvalue().decode().splitlines()
        assert [row.split(";")[4].strip('"') for row in rows[1:]] == ["Letzter", "Erster"]
    assertContains(archivist_client.get(SITE, {"eigene": 1}), "Keine Änderung passt")


def test_paging_keeps_the_filter(archivist_client, archivist, collection):
    make_unit(collection, "Von anderer Hand")
    for number in range(26):
        make_unit(collection, f"Brief {number}", by=archivist)
    page = lxml.html.fromstring(archivist_client.get(SITE, {"person": archivist.pk, "ab": "gestern"}).text)
    (older,) = page.xpath("//main//a[contains(@href, 'vor=')]/@href")
    assert subjects(archivist_client.get(SITE + older)) == ["Brief 0"]


@pytest.mark.parametrize(
    ("query", "message"),
    [({"ab": "31.2.2026"}, "gibt es im Kalender nicht"), ({"ab": "2026", "bis": "2025"}, "endet")],
)
def test_an_impossible_period_is_explained_and_lists_nothing(archivist_client, collection, query, message):
    page = archivist_client.get(SITE, query | {"tabelle": "csv"})
    assertContains(page, message)
    assertContains(page, f'value="{query["ab"]}"')
    assert subjects(page) == []


def test_an_account_of_another_institution_is_like_none(archivist_client, make_user):
    outsider = make_user("archivist", "auswaertig", Institution.objects.create(isil="DE-2", name="Anderes Archiv"))
    pages = [archivist_client.get(SITE, {"person": pk}) for pk in (outsider.pk, outsider.pk + 1000)]
    assertNotContains(pages[0], "auswaertig")
    assert pages[0].context["filters"].errors == pages[1].context["filters"].errors != {}
