"""What the list of all collections offers, and its reminder of those that are gone."""

import datetime

import lxml.html
import pytest
from django.urls import reverse

from cataloguing.operations.add_units import add_collection
from cataloguing.operations.delete_units import delete_units
from core.accounts.rights import SYSTEM
from core.history.undo import undo
from core.models import ChangeSet, Institution
from exports.deliveries.archive import deliver
from exports.deliveries.gone import gone_collections
from exports.deliveries.targets import TARGETS
from exports.formats.common.source import Source
from tests.makers import described, make_unit

pytestmark = pytest.mark.database
REMINDER = "1 gelieferter Bestand wurde gelöscht oder verschoben"


def offered(client):
    page = lxml.html.fromstring(client.get(reverse("exports:deliveries")).text)
    return page.xpath("//select[@name='target']/option/@value"), len(page.xpath("//*[@aria-label='Filter']/a"))


def test_one_collection_needs_no_filter_or_zip_and_several_get_the_formats_in_use(archivist_client, collection):
    assert offered(archivist_client) == ([], 0)
    add_collection(collection.institution, described("Zweiter"), by=SYSTEM)
    assert offered(archivist_client) == (["kalliope", "full"], 2)


def test_the_dialog_for_a_day_names_the_recipient(archivist_client, collection):
    deliver(TARGETS["kalliope"], Source.of(collection), by=SYSTEM)
    dialog = archivist_client.post(
        reverse("exports:note_accepted"), {"collection": collection.pk, "target": "kalliope"}
    )
    assert "Empfänger: Kalliope" in dialog.text


def test_a_deleted_collection_is_recalled_for_a_month_and_listed_until_it_is_back(archivist_client, collection):
    delivery = deliver(TARGETS["kalliope"], Source.of(collection), by=SYSTEM)
    deliver(TARGETS["kalliope"], Source.of(make_unit(collection, "Ein bloßer Zweig")), by=SYSTEM)
    assert gone_collections(SYSTEM) == []
    delete_units([collection], by=SYSTEM)
    assert REMINDER in archivist_client.get("/").text

    deletion = ChangeSet.objects.latest("pk")
    ChangeSet.objects.update(at=deletion.at - datetime.timedelta(days=31))
    assert REMINDER not in archivist_client.get("/").text
    page = lxml.html.fromstring(archivist_client.get(reverse("exports:deliveries")).text)
    assert page.xpath("//*[@id='gone']//a/@href") == [delivery.get_absolute_url()]
    undo(deletion, by=SYSTEM)
    assert gone_collections(SYSTEM) == []


def test_only_who_delivers_for_the_institution_hears_of_it(make_user, collection):
    deliver(TARGETS["kalliope"], Source.of(collection), by=SYSTEM)
    delete_units([collection], by=SYSTEM)
    stranger = make_user("administrator", at=Institution.objects.create(isil="DE-2", name="Zweites Archiv"))
    assert [len(gone_collections(by)) for by in (make_user("archivist"), make_user("trainee"), stranger)] == [1, 0, 0]


@pytest.mark.parametrize("ending", ["", "tabelle/"])
def test_a_download_answers_at_its_page_and_at_its_former_address(archivist_client, collection, ending):
    make_unit(collection, "Ohne Signatur")
    delivery = deliver(TARGETS["kalliope"], Source.of(collection), by=SYSTEM)
    for page, text in (
        (reverse("cataloguing:collections"), collection.title),
        (reverse("exports:kept_deliveries"), delivery.file_name),
        (reverse("exports:findings", args=[collection.pk, "kalliope", "no_shelfmark"]), "Ohne Signatur"),
    ):
        assert text in archivist_client.get(page + ending, {"tabelle": "csv"}).getvalue().decode()
