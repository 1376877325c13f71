import hashlib
import io
import zipfile

import lxml.html
import pytest
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from core.models import Institution, Job
from exports.deliveries.archive import deliver
from exports.deliveries.cards import RECIPIENTS
from exports.deliveries.states import delivery_states
from exports.deliveries.targets import TARGETS
from exports.formats.common.source import Source
from exports.models.deliveries import Delivery
from exports.operations.choose_recipients import choose_recipients
from tests.jobs import run_pending
from tests.makers import described, link, make_record, make_unit
from tests.targets import give_settings, select, source_of

pytestmark = pytest.mark.database


def url(name, *arguments):
    return reverse(f"exports:{name}", args=arguments)


def finished(client, address, data=None):
    assert client.post(address, data).status_code == 302
    run_pending()
    return Job.objects.latest("pk")


def test_the_page_shows_obstacles_what_is_held_back_and_what_has_no_place(archivist_client, collection):
    hidden = make_record("Heimlich, Hilde", is_publishable=False)
    unit = make_unit(collection, "Heimlichs Antwort", actors=[link(hidden, "Verfasser")], biography="Malerin")
    make_unit(collection, "Krankenakte", audience="internal")
    choose_recipients(collection.institution, RECIPIENTS, by=SYSTEM)
    page = archivist_client.get(url("delivery", collection.pk))
    for text in (
        "Die DDB braucht die Sparte",
        f"{unit.get_absolute_url()}#element-shelfmark",
        "Ein öffentlicher Text nennt eine Person",
        "Krankenakte",
        "trifft nicht zu",
        "1 Angabe einer öffentlichen Einheit",
        "Kalliope wertet nicht aus: Biografische Angaben, Geschichte der Körperschaft&nbsp;(1)",
    ):
        assertContains(page, text)
    assert {card.card.name for card in page.context["report"].cards if not card.is_ready} == {"ddb", "marc-ddb"}


def test_a_delivery_is_kept_and_later_changes_are_shown_with_the_withdrawn_units(archivist_client, collection):
    same, edited, hidden, deleted = (make_unit(collection, title) for title in ("Gleich", "Alt", "Heikel", "Weg"))
    job = finished(archivist_client, url("deliver", collection.pk, "kalliope"))
    kept = Delivery.objects.get()
    assert (kept.maker, kept.unit_count) == ("archivist", 5)
    assert kept.checksum == hashlib.sha256(job.output.read_bytes()).hexdigest()
    assertContains(archivist_client.get(url("delivery", collection.pk)), "seither unverändert")

    edit_unit(same, {"notes": [{"text": "nur für uns", "internal": True}]}, by=SYSTEM)
    edit_unit(edited, described("Berichtigt"), by=SYSTEM)
    edit_unit(hidden, {}, by=SYSTEM, audience="internal")
    delete_units([deleted], by=SYSTEM)
    make_unit(collection, "Neu")
    assertContains(archivist_client.get(url("delivery", collection.pk)), "1 neu, 1 geändert, 2 zurückgezogen")
    expected = [("zurückgezogen", "Heikel"), ("zurückgezogen", "Weg"), ("neu", "Neu"), ("geändert", "Berichtigt")]
    since = archivist_client.get(url("delivery_changes", collection.pk, "kalliope"))
    second = deliver(TARGETS["kalliope"], Source.of(collection), by=SYSTEM)
    for page in (since, archivist_client.get(second.get_absolute_url())):
        assert [(label, entry.title) for label, _tone, entry, _pk in page.context["rows"]] == expected

    assert archivist_client.get(url("kept_file", kept.pk)).getvalue() == job.output.read_bytes()
    kept.path.write_bytes(b"altered")
    assertContains(archivist_client.get(url("kept_file", kept.pk)), "wurde verändert", status_code=422)


def test_several_collections_go_out_as_one_zip_with_the_tektonik_or_not_at_all(
    archivist_client, collection, institution
):
    give_settings()
    other = add_collection(institution, described("Sammlung"), by=SYSTEM)
    data = {"target": "ddb", "collection": [collection.pk, other.pk]}
    job = finished(archivist_client, url("deliveries"), data)
    assert "„Sammlung“" in job.error and "nicht öffentlich" in job.error
    assert not Delivery.objects.exists()

    edit_unit(other, {}, by=SYSTEM, audience="external")
    archive = zipfile.ZipFile(io.BytesIO(finished(archivist_client, url("deliveries"), data).output.read_bytes()))
    *findbuecher, tektonik = archive.namelist()
    assert [f"{name}.xml" for name in select(archive.read(tektonik), "//e:c[@level='file']/@id")] == findbuecher
    assert Delivery.objects.count() == len(findbuecher) + 1 == 3
    assertContains(archivist_client.get(url("kept_deliveries")), tektonik)


@pytest.mark.parametrize(
    ("target", "rule", "elements", "value", "mended"),
    [
        ("ddb", "no_shelfmark", {}, "", {"shelfmark": [{"text": "NL 1/2"}]}),
        ("ddb", "no_title", {}, "Notiz", {"title": [{"text": "Notiz"}]}),
        (
            "ddb",
            "open_date",
            {"dates": "nach 1945"},
            "1946/1950",
            {"dates": [{"text": "nach 1945", "normal": "1946/1950"}]},
        ),
        ("marc", "unread_date", {"dates": "im Exil"}, "1938", {"dates": [{"text": "im Exil", "normal": "1938"}]}),
        (
            "ddb",
            "no_rights",
            {"digital_copies": [{"url": "https://example.org/1"}]},
            "https://example.org/frei",
            {"digital_copies": [{"url": "https://example.org/1", "rights": "https://example.org/frei"}]},
        ),
    ],
)
def test_findings_of_one_kind_are_mended_together(archivist_client, collection, target, rule, elements, value, mended):
    last = [make_unit(collection, None, "file", **elements) for _number in range(2)][-1]
    address = url("findings", collection.pk, target, rule)
    assertContains(archivist_client.get(address), f"?units={last.pk - 1},{last.pk}")
    assert archivist_client.post(address, {"value": value}).status_code == 302
    assert Unit.objects.get(pk=last.pk).description == mended
    assert archivist_client.get(address).url == f"{url('delivery', collection.pk)}?auch={target}"


def test_only_ticked_units_are_mended_and_a_bad_value_stays_in_the_form(archivist_client, collection):
    first, second = (make_unit(collection, "Brief", dates="nach 1945") for _number in range(2))
    address, data = url("findings", collection.pk, "ddb", "open_date"), {"ticked": "", "unit": first.pk}
    assertContains(archivist_client.post(address, data | {"value": "1960/1931"}), 'value="1960/1931"', status_code=422)
    archivist_client.post(address, data | {"value": "1946"})
    assert [finding.unit.pk for finding in archivist_client.get(address).context["group"].findings] == [second.pk]


def test_a_missing_addressee_is_linked_to_all_letters_at_once(archivist_client, collection):
    letter, piper = make_unit(collection, "Brief an den Verleger"), make_record("Piper, Reinhard")
    address = url("findings", collection.pk, "cmif", "no_addressee")
    assert archivist_client.post(address, {"value": "?Piper"}).status_code == 422
    archivist_client.post(address, {"value": piper.pk})
    assert Unit.objects.get(pk=letter.pk).description["actors"] == [link(piper, "Adressat")]


def test_deliveries_are_for_those_who_may_deliver_at_that_institution(client, make_user, collection):
    kept = deliver(TARGETS["full"], Source.of(collection), by=SYSTEM)
    elsewhere = Institution.objects.create(isil="DE-2", name="Anderswo")
    for user, status in ((make_user("trainee"), 403), (make_user("archivist", at=elsewhere), 404)):
        client.force_login(user)
        assert client.get(url("delivery", collection.pk)).status_code == status
        assert client.post(url("deliver", collection.pk, "full")).status_code == status
        assert client.get(url("tectonics", collection.institution_id)).status_code == status
        assert client.get(url("kept_file", kept.pk)).status_code == 404
    assertNotContains(client.get(url("deliveries")), "Erna Muster")
    client.force_login(make_user("administrator"))
    client.post(url("discard_delivery", kept.pk))
    assert not Delivery.objects.exists() and not kept.path.exists()


def test_prints_have_a_page_of_their_own_and_every_file_has_a_button(archivist_client, collection):
    def offered(name, query=None):
        page = lxml.html.fromstring(archivist_client.get(url(name, collection.pk), query).text)
        return [action.split("/")[-2] for action in page.xpath("//main//form/@action")]

    assert offered("delivery") == ["kalliope", "full"]
    assert offered("delivery", {"auch": "marc"}) == ["kalliope", "marc", "marc-iso2709", "full"]
    everywhere = {*offered("prints"), *(name for card in RECIPIENTS for name in offered("delivery", {"auch": card}))}
    everywhere |= {"box-labels", "box-labels-internal"}  # the lists of boxes print these
    assert everywhere == {name for name, target in TARGETS.items() if target.is_of_units}

    labels = deliver(TARGETS["box-labels"], source_of(collection), by=SYSTEM)
    assertContains(archivist_client.get(url("prints", collection.pk)), labels.file_name)
    assertNotContains(archivist_client.get(url("delivery", collection.pk)), labels.file_name)
    assert delivery_states(SYSTEM) == []


def test_a_refusal_in_the_browser_names_no_command(archivist_client, collection):
    together = finished(archivist_client, url("deliveries"), {"target": "ddb", "all": ""})
    for job in (together, finished(archivist_client, url("deliver", collection.pk, "ddb"))):
        assert ("Sparte" in job.error, "set_institution" in job.error) == (True, False)
