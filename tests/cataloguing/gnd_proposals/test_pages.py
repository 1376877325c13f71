"""The list, the form and the dialogs."""

import pytest
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from cataloguing.models import GndProposal
from cataloguing.operations.decide_matches import reject_match
from cataloguing.operations.track_gnd_proposals import note_state
from core.accounts.rights import SYSTEM
from core.models import Institution
from tests.gnd_proposals import dossier_of, propose
from tests.konvolut.routes import filled_in
from tests.makers import flag_records, link, make_record

pytestmark = pytest.mark.database
LIST = "/normdaten/gnd-vorschlaege/"


def listed(client, **query):
    return [(row["name"].name, row["units"]) for row in client.get(LIST, query).context["rows"]]


def test_the_names_that_most_units_gain_from_come_first(letters, institution, archivist_client, make_user):
    make_record("Aal, Anna")
    make_record("Weg, Wanda", is_publishable=False)
    body = make_record("Zunft der Zinngießer", "body")
    for _ in range(3):
        letters.write("Brief", [link(body, "Verfasser", "Adressat")])
    assert listed(archivist_client) == [(body.name, 3), ("Quendel, Klara", 2), ("Aal, Anna", 0)]
    assert listed(archivist_client, art="body") == listed(archivist_client, q="zinngiesser") == [(body.name, 3)]
    assert len(listed(archivist_client, bestand=letters.collection.pk)) == 2
    reject_match(letters.writer, "", by=SYSTEM)
    assert listed(archivist_client, geprueft=1) == [("Quendel, Klara", 2)]
    assert body.identifier in archivist_client.get(LIST, {"tabelle": "csv"}).getvalue().decode()

    note_state(propose(body, institution), "sent", by=SYSTEM, note="Hausnotiz")
    assert len(listed(archivist_client)) == 2
    assert "Hausnotiz" in archivist_client.get(LIST, {"stand": "sent", "tabelle": "csv"}).getvalue().decode()
    archivist_client.force_login(make_user("archivist", "gast", Institution.objects.create(isil="DE-2", name="Fern")))
    page = archivist_client.get(LIST)
    assert {row["units"] for row in page.context["rows"]} == {0}
    assertContains(page, "Musterarchiv hat zu diesem Namen ebenfalls einen GND-Vorschlag (versandt")
    assertNotContains(page, "Hausnotiz")
    assert archivist_client.get(GndProposal.objects.get().get_absolute_url()).status_code == 404


def test_the_list_of_names_needs_no_more_queries_for_more_names(letters, archivist_client, django_assert_num_queries):
    archivist_client.get(LIST)
    with django_assert_num_queries(99, exact=False) as few:
        archivist_client.get(LIST)
    for serial in range(10):
        make_record(f"Name, Nummer {serial}")
    with django_assert_num_queries(len(few)):
        archivist_client.get(LIST)


def test_not_in_the_gnd_leads_to_the_form_and_back(letters, archivist_client):
    decide = reverse("cataloguing:matching_decide", args=[letters.writer.pk])
    page = archivist_client.post(decide, {"decision": "propose", "following": letters.jena.pk}, follow=True)
    assertContains(page, "Aus dem Katalog übernehmen")
    assertContains(page, f'href="/normdaten/abgleich/?record={letters.jena.pk}"')
    assert not GndProposal.objects.exists()


def test_a_refused_form_keeps_what_was_typed_and_a_colleagues_work_is_merged(letters, institution, archivist_client):
    address = reverse("cataloguing:prepare_gnd_proposal", args=[letters.writer.pk])
    sources = [key for key in dossier_of(letters.writer).offered if key.startswith("unit:")]
    typed = filled_in(archivist_client.get(address)) | {"take_sources": sources, "occupations": "Malerin <b>"}
    refused = archivist_client.post(address, typed | {"sources": "x" * 1001})
    assertContains(refused, "länger als 1000", status_code=422)
    assertContains(refused, "Malerin &lt;b&gt;", status_code=422)
    propose(letters.writer, institution, biography="Malte Blumen.")
    assert archivist_client.post(address, typed).status_code == 302
    row = GndProposal.objects.get()
    assert (row.biography, row.occupations, len(row.chosen)) == ("Malte Blumen.", ["Malerin <b>"], 7)


def test_the_page_says_what_has_lapsed(letters, institution, archivist_client):
    row = propose(letters.writer, institution)
    flag_records([letters.jena.pk], {"is_publishable": False}, by=SYSTEM)
    assertContains(archivist_client.get(row.get_absolute_url()), "<li>Wirkungsort: Jena</li>")


def test_a_trainee_gets_neither_sheet_nor_file(letters, institution, client, make_user):
    row = propose(letters.writer, institution)
    client.force_login(make_user("trainee"))
    addresses = [reverse(f"cataloguing:gnd_proposal_{name}", args=[row.pk]) for name in ("sheet", "state")]
    addresses += [reverse(name) for name in ("exports:export_gnd_proposals", "cataloguing:send_gnd_proposals")]
    assert {client.get(address, {"vorschlag": row.pk}).status_code for address in addresses} == {403}
    assertNotContains(client.get(row.get_absolute_url()), "MARCXML")


def test_a_decline_is_noted_in_the_dialog_and_shows_in_list_and_history(letters, institution, archivist_client):
    row = propose(letters.writer, institution, countries=["XA-DE"])
    dialog = reverse("cataloguing:gnd_proposal_state", args=[row.pk])
    typed = filled_in(archivist_client.get(dialog)) | {"state": "declined", "note": "Zu wenig belegt"}
    assertContains(archivist_client.post(dialog, typed | {"sent_on": "2999-01-01"}), "Zukunft", status_code=422)
    archivist_client.post(dialog, typed)
    assertContains(archivist_client.get(LIST, {"stand": "declined"}), "Zu wenig belegt")
    history = archivist_client.get(reverse("core:object_history", args=["gnd_proposal", row.pk]))
    assertContains(history, "als abgelehnt vermerkt")
