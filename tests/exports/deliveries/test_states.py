"""What has changed since each delivery, as the lists tell it."""

import datetime
import gzip
import zipfile

import orjson
import pytest
from django.db import connection
from django.forms.models import model_to_dict
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone
from pytest_django.asserts import assertContains, assertNotContains

from authority.operations.edit_record import edit_record
from authority.operations.relate_records import add_relation
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from core.accounts.rights import SYSTEM
from core.history.undo import undo
from core.models import ChangeSet, Institution, Job
from core.operations.institutions import change_institution
from core.text.checksums import json_checksum
from exports.deliveries import counting, revisions
from exports.deliveries.archive import deliver
from exports.deliveries.states import delivery_states
from exports.deliveries.targets import TARGETS
from exports.formats.common.addresses import public_address
from exports.formats.common.source import Source
from exports.models.deliveries import ChangeCount, Delivery
from exports.operations.choose_recipients import choose_recipients
from tests.jobs import run_pending
from tests.makers import described, flag_records, link, make_record, make_unit, reply_to
from tests.targets import give_settings

pytestmark = pytest.mark.database

LIST, COMPARE = reverse("exports:deliveries"), reverse("exports:compare_deliveries")
_FIRST_COLUMNS = (
    *("id", "isil", "name", "gnd_id", "email", "url", "address", "sector", "state"),
    *("metadata_licence", "copy_licence", "hidden_record_elements"),
)


def delivered(collection, target="kalliope"):
    return deliver(TARGETS[target], Source.of(collection), by=SYSTEM)


def public_collection(institution, title):
    return add_collection(institution, described(title, shelfmark=title), by=SYSTEM, audience="external")


def changes():
    counting.count_all()
    return {state.collection: state.counts.summary for state in delivery_states(SYSTEM) if state.has_changed}


def test_a_new_delivery_needs_no_comparison_nor_does_one_whose_collection_was_left_alone(collection, institution):
    other = public_collection(institution, "Sammlung")
    delivered(collection), delivered(other)
    make_unit(other, "Neu")
    assert [state.needs_comparing for state in delivery_states(SYSTEM)] == [False, True]


def test_internal_edits_are_no_changes_to_deliver(collection, institution):
    letter = make_unit(collection, "Brief")
    delivered(collection)
    edit_unit(letter, {"notes": [{"text": "nur für uns", "internal": True}]}, by=SYSTEM)
    edit_unit(letter, described(biography="Kalliope liest das nicht"), by=SYSTEM)
    edit_unit(make_unit(collection, "Krankenakte", audience="internal"), described("Akte"), by=SYSTEM)
    Institution.objects.filter(pk=institution.pk).update(hidden_record_elements=["occupations"])
    assert changes() == {}


def test_a_change_that_is_undone_is_none(collection):
    letter = make_unit(collection, "Brief")
    delivered(collection)
    edit_unit(letter, described("Karte"), by=SYSTEM)
    assert changes() == {collection.pk: "1 geändert"}
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert changes() == {}


def test_moving_and_deleting_show_in_each_collection(collection, institution):
    other = public_collection(institution, "Sammlung")
    moved, deleted = make_unit(collection, "Brief"), make_unit(collection, "Karte")
    delivered(collection), delivered(other)
    move_units([moved], other, by=SYSTEM)
    assert changes() == {collection.pk: "1 zurückgezogen", other.pk: "1 neu"}
    delete_units([deleted], by=SYSTEM)
    assert changes()[collection.pk] == "2 zurückgezogen"


def test_a_renamed_or_withdrawn_name_changes_the_collections_that_show_it(collection):
    record = make_record("Muster, Max")
    make_unit(collection, "Skizze", actors=[link(record, "Verfasser")])
    delivered(collection)
    edit_record(record, described(name="Muster, Moritz"), by=SYSTEM)
    assert changes() == {collection.pk: "1 geändert"}
    delivered(collection)
    flag_records([record.pk], {"is_publishable": False}, by=SYSTEM)
    assert changes() == {collection.pk: "1 geändert"}


def test_a_reference_from_another_collection_counts_at_both_ends(collection, institution):
    other = public_collection(institution, "Sammlung")
    enclosed, holder = make_unit(collection, "Foto"), make_unit(other, "Album")
    steps = (
        lambda: edit_unit(holder, {"enclosures": [{"unit": enclosed.identifier}]}, by=SYSTEM),
        lambda: edit_unit(enclosed, described("Porträt"), by=SYSTEM),
        lambda: edit_unit(holder, described("Fotoalbum"), by=SYSTEM),
        lambda: edit_unit(holder, {"enclosures": []}, by=SYSTEM),
    )
    for step in steps:
        delivered(collection), delivered(other)
        step()
        assert changes() == {collection.pk: "1 geändert", other.pk: "1 geändert"}


def test_a_relation_changes_the_collections_at_both_ends(collection, institution):
    other = public_collection(institution, "Sammlung")
    question, answer = make_unit(collection, "Anfrage"), make_unit(other, "Antwort")
    steps = (
        lambda: edit_unit(answer, {"related_units": [reply_to(question)]}, by=SYSTEM),
        lambda: edit_unit(question, described("Frage"), by=SYSTEM),
        lambda: edit_unit(answer, {"related_units": []}, by=SYSTEM),
    )
    for step in steps:
        delivered(collection), delivered(other)
        step()
        assert changes() == {collection.pk: "1 geändert", other.pk: "1 geändert"}


def test_the_author_of_a_work_changes_the_units_that_cite_it(collection):
    work, author = make_record("Die andere Seite", "work"), make_record("Kubin, Alfred")
    make_unit(collection, "Entwurf", works=[link(work)])
    steps = (
        lambda: add_relation(work, "author", author, by=SYSTEM),
        lambda: edit_record(author, {"name": [{"text": "Kubin, A."}]}, by=SYSTEM),
    )
    for step in steps:
        delivered(collection)
        step()
        assert changes() == {collection.pk: "1 geändert"}


def test_a_closure_period_that_ends_is_a_change_without_any_write(collection, monkeypatch):
    now = timezone.now()
    make_unit(collection, "Tagebuch", closure=[{"until": str(timezone.localdate()), "hides": True}])
    delivered(collection)
    assert changes() == {}
    monkeypatch.setattr(timezone, "now", lambda: now + datetime.timedelta(days=2))
    assert changes() == {collection.pk: "1 neu"}


def test_new_settings_show_without_a_comparison(collection, institution):
    delivered(collection)
    change_institution(institution, name="Neuer Name", by=SYSTEM)
    assert [state.counts.summary for state in delivery_states(SYSTEM)] == ["neue Einstellungen"]


def test_a_delivery_of_the_first_release_is_compared_once_and_its_settings_still_fit(collection, institution):
    institution.hidden_record_elements = ["occupations"]
    institution.save()
    delivery = delivered(collection)
    settings_then = json_checksum([public_address(), model_to_dict(institution, _FIRST_COLUMNS)])
    delivery.packed_manifest = gzip.compress(orjson.dumps(delivery.manifest | {"settings": settings_then}))
    delivery.save()
    ChangeCount.objects.all().delete()
    assert delivery_states(SYSTEM)[0].needs_comparing
    assert changes() == {}


def test_a_count_made_amid_a_long_write_is_not_relied_on(collection):
    delivered(collection)
    make_unit(collection, "Brief")
    last = ChangeSet.objects.filter(pk=ChangeSet.objects.first().pk)
    last.update(is_pending=True)
    counting.count_all()
    last.update(is_pending=False)
    assert delivery_states(SYSTEM)[0].needs_comparing


def test_a_wrong_count_is_found_and_repaired(collection):
    delivered(collection)
    assert not list(revisions.verify())
    ChangeCount.objects.update(added=7)
    assert len(list(revisions.verify())) == 1
    revisions.rebuild()
    assert changes() == {}


def test_a_page_has_the_comparison_made_in_portions(archivist_client, collection, institution, monkeypatch):
    monkeypatch.setattr("exports.deliveries.views.comparing.SECONDS_A_PORTION", 0)
    for each in (collection, public_collection(institution, "Sammlung")):
        delivered(each)
        make_unit(each, "Neu")
    assertContains(archivist_client.get(LIST), "2 Lieferungen werden mit ihren Beständen verglichen")
    first = archivist_client.post(COMPARE)
    make_unit(collection, "Noch neuer")
    last = archivist_client.post(COMPARE, {"after": first.context["after"]})
    assert ("HX-Trigger" in first, "deliveries-compared" in last["HX-Trigger"]) == (False, True)
    archivist_client.post(COMPARE)
    for address in (LIST, reverse("cataloguing:collections")):
        assertContains(archivist_client.get(address), "2 Bestände haben sich seit ihrer Lieferung geändert")
        assertContains(archivist_client.get(address), "2 neu")


def test_the_list_is_filtered_by_how_collections_stand(archivist_client, collection, institution):
    changed, never = public_collection(institution, "Geändert"), public_collection(institution, "Übrig")
    add_collection(institution, described("Intern"), by=SYSTEM)
    delivered(collection), delivered(changed)
    make_unit(changed, "Neu")
    counting.count_all()

    def listed(**query):
        return {row.collection for row in archivist_client.get(LIST, query).context["page"]}

    assert listed(stand="geaendert") == {changed}
    assert listed(stand="nie-geliefert") == listed(q="übrig") == {never}
    assert listed(stand="nicht-versandt") == {collection, changed}
    assert len(listed(stand="unbekannt")) == 4
    assertContains(archivist_client.get(LIST, {"stand": "nicht-angenommen"}), "Kein Bestand passt")


def all_changes(client):
    client.post(reverse("exports:deliver_changes"))
    run_pending()
    return Job.objects.latest("pk")


def test_one_zip_has_all_that_changed_in_the_formats_delivered_last(archivist_client, collection, institution):
    same, withdrawn = public_collection(institution, "Gleich"), public_collection(institution, "Heikel")
    public_collection(institution, "Nie geliefert")
    delivered(same), delivered(withdrawn), delivered(collection, "marc")
    kalliope, marc = delivered(collection), delivered(collection, "marc-iso2709")
    make_unit(collection, "Neu")
    edit_unit(withdrawn, {}, by=SYSTEM, audience="internal")
    with zipfile.ZipFile(all_changes(archivist_client).output) as archive:
        assert archive.namelist() == [f"kalliope/{kalliope.file_name}", f"marc/{marc.file_name}"]
        assert b"Neu" in archive.read(f"kalliope/{kalliope.file_name}")
    assertContains(archivist_client.get(LIST), "nicht mehr öffentlich")
    again = all_changes(archivist_client)
    assertContains(archivist_client.get(again.get_absolute_url()), "hat sich nichts geändert")
    assert again.output is None


def test_the_zip_names_what_it_had_to_leave_out(archivist_client, collection, institution):
    give_settings()
    kalliope = delivered(collection)
    delivered(collection, "ddb")
    make_unit(collection, "Neu", shelfmark="NL 1/1")
    change_institution(institution, sector="", by=SYSTEM)
    job = all_changes(archivist_client)
    with zipfile.ZipFile(job.output) as archive:
        assert archive.namelist() == [f"kalliope/{kalliope.file_name}"]
    page = archivist_client.get(job.get_absolute_url())
    assertContains(page, "Nicht im ZIP enthalten")
    assertContains(page, "Sparte")
    assert [state.target for state in delivery_states(SYSTEM) if state.has_changed] == ["ddb"]
    assert "Es wurde nichts geliefert" in all_changes(archivist_client).error


def test_changes_are_for_the_institutions_recipients_and_for_those_who_may_deliver(client, make_user, collection):
    delivered(collection)
    make_unit(collection, "Neu")
    counting.count_all()
    elsewhere = Institution.objects.create(isil="DE-2", name="Anderswo")
    for user in (make_user("trainee"), make_user("archivist", at=elsewhere)):
        client.force_login(user)
        assertNotContains(client.get(reverse("cataloguing:collections")), "1 neu")
    all_changes(client)
    assert Delivery.objects.count() == 1
    choose_recipients(collection.institution, ["ddb"], by=SYSTEM)
    assert changes() == {}


@pytest.mark.parametrize("page", ["start", "exports:deliveries", "cataloguing:collections"])
def test_more_collections_take_no_more_queries(archivist_client, archivist, institution, page):
    def queries_with(*titles):
        for title in titles:
            delivered(collection := public_collection(institution, title))
            make_unit(collection, "Neu", by=archivist)
        counting.count_all()
        archivist_client.get(reverse(page))
        with CaptureQueriesContext(connection) as queries:
            archivist_client.get(reverse(page))
        return len(queries)

    assert queries_with("A") == queries_with("B", "C", "D")
