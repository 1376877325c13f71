"""The recipients of an institution, and when deliveries were sent and accepted."""

import datetime

import pytest
from django.urls import reverse
from django.utils import timezone
from django.utils.html import strip_tags
from pytest_django.asserts import assertContains

from cataloguing.operations.add_units import add_collection
from core.accounts.rights import SYSTEM
from core.errors import Forbidden, Refused
from core.history.undo import undo
from core.models import ChangeSet, Institution
from exports.deliveries.archive import deliver
from exports.deliveries.recipients import recipients_of
from exports.deliveries.targets import TARGETS
from exports.formats.common.source import Source
from exports.models.deliveries import Delivery, Handover
from exports.operations.choose_recipients import choose_recipients
from exports.operations.discard_delivery import discard
from exports.operations.note_handover import edit_handover, note_step
from tests.konvolut.routes import filled_in
from tests.makers import described

pytestmark = pytest.mark.database


def ago(days):
    return timezone.localdate() - datetime.timedelta(days=days)


def delivered(collection, target="kalliope"):
    """Ten days ago."""
    made = Delivery.objects.filter(pk=deliver(TARGETS[target], Source.of(collection), by=SYSTEM).pk)
    made.update(made_at=timezone.now() - datetime.timedelta(days=10))
    return made.get()


def days():
    return list(Handover.objects.order_by("delivery_id").values_list("sent_on", "accepted_on"))


def used_by(institution):
    return [card.name for card in recipients_of([institution.pk])[institution.pk]]


def test_until_it_chooses_an_institution_uses_kalliope_and_those_it_has_delivered_to(collection, institution):
    elsewhere = Institution.objects.create(isil="DE-2", name="Anderswo")
    delivered(collection, "marc-iso2709"), delivered(collection, "full")
    assert (used_by(institution), used_by(elsewhere)) == (["kalliope", "marc"], ["kalliope"])


def test_an_administrator_chooses_the_recipients_and_can_undo_that(client, make_user, institution, collection):
    client.force_login(make_user("administrator"))
    address = reverse("exports:recipients", args=[institution.pk])
    client.post(address, filled_in(client.get(address)) | {"cmif": "on", "ddb": "on"})
    assert used_by(institution) == ["kalliope", "ddb", "cmif"]
    client.post(address, {name: value for name, value in filled_in(client.get(address)).items() if "." in name})
    assertContains(client.get(reverse("exports:delivery", args=[collection.pk])), "hat keinen Empfänger gewählt")
    second, first = ChangeSet.objects.all()[:2]
    assertContains(client.get(reverse("core:change_set", args=[second.pk])), "correspSearch")
    undo(second, by=SYSTEM)
    assert used_by(institution) == ["kalliope", "ddb", "cmif"]
    undo(first, by=SYSTEM)
    assert used_by(institution) == ["kalliope"]


def test_nobody_else_chooses_and_only_known_recipients(make_user, institution):
    elsewhere = Institution.objects.create(isil="DE-2", name="Anderswo")
    for user in (make_user("archivist"), make_user("administrator", at=elsewhere)):
        with pytest.raises(Forbidden):
            choose_recipients(institution, ["ddb"], by=user)
    with pytest.raises(Refused, match="labels"):
        choose_recipients(institution, ["labels"], by=SYSTEM)


def test_the_days_are_noted_corrected_and_undone(archivist_client, archivist, collection):
    delivery = delivered(collection)
    address = reverse("exports:handover", args=[delivery.pk])

    def save(**typed):
        assert archivist_client.post(address, filled_in(archivist_client.get(address)) | typed).status_code == 302

    save(sent_on=ago(5), accepted_on=ago(1), note="<b>per Mail</b>")
    save(sent_on=ago(6), accepted_on="")
    assert days() == [(ago(6), None)]
    assertContains(archivist_client.get(delivery.get_absolute_url()), "&lt;b&gt;per Mail")
    history = archivist_client.get(reverse("cataloguing:collection_history", args=[collection.pk]))
    assert f"{ago(6):%d.%m.%Y}" in strip_tags(history.text)
    undo(ChangeSet.objects.first(), by=archivist)
    assert days() == [(ago(5), ago(1))]


def test_a_colleagues_day_is_not_overwritten(archivist_client, collection):
    delivery = delivered(collection)
    address = reverse("exports:handover", args=[delivery.pk])
    opened = filled_in(archivist_client.get(address))
    edit_handover(delivery, {"sent_on": ago(3)}, by=SYSTEM)
    assert archivist_client.post(address, opened | {"sent_on": ago(4)}).status_code == 422
    archivist_client.post(address, opened | {"accepted_on": ago(1)})
    assert days() == [(ago(3), ago(1))]


@pytest.mark.parametrize(
    ("sent", "accepted", "message"),
    [
        (-1, None, "liegt in der Zukunft"),
        (2, -1, "liegt in der Zukunft"),
        (12, None, "nicht früher versandt"),
        (None, 1, "zuerst den Versand"),
        (2, 3, "nicht früher angenommen"),
    ],
)
def test_impossible_days_are_refused_and_stay_in_the_form(archivist_client, collection, sent, accepted, message):
    typed = {name: ago(count) for name, count in (("sent_on", sent), ("accepted_on", accepted)) if count}
    page = archivist_client.post(reverse("exports:handover", args=[delivered(collection).pk]), typed)
    for text in (message, *(f'value="{day}"' for day in typed.values())):
        assertContains(page, text, status_code=422)
    assert days() == []


def test_ticked_collections_are_noted_together_and_an_earlier_day_stays(archivist_client, collection, institution):
    other = add_collection(institution, described("Sammlung"), by=SYSTEM, audience="external")
    first, _second, _marc = delivered(collection), delivered(other), delivered(other, "marc")
    edit_handover(first, {"sent_on": ago(8)}, by=SYSTEM)

    def note(name):
        address = reverse(f"exports:{name}")
        asked = archivist_client.post(address, {"collection": [collection.pk, other.pk], "target": "kalliope"})
        return archivist_client.post(address, filled_in(asked)) if asked.status_code == 200 else asked

    assertContains(note("note_accepted"), "Sammlung", status_code=422)
    assert days() == [(ago(8), None)]
    note("note_sent"), note("note_accepted")
    assert days() == [(ago(8), ago(0)), (ago(0), ago(0))]
    assertContains(note("note_sent"), "schon vermerkt", status_code=422)
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert days() == [(ago(8), None), (ago(0), None)]


def test_only_those_who_deliver_for_the_institution_note_or_undo(client, make_user, collection):
    delivery, elsewhere = delivered(collection), Institution.objects.create(isil="DE-2", name="Anderswo")
    edit_handover(delivery, {"sent_on": ago(2)}, by=SYSTEM)
    for user in (make_user("trainee"), make_user("archivist", at=elsewhere)):
        client.force_login(user)
        assert client.get(reverse("exports:handover", args=[delivery.pk])).status_code == 404
        client.post(reverse("exports:note_accepted"), {"deliveries": delivery.pk, "day": ago(0)})
        with pytest.raises(Forbidden):
            note_step([delivery], "accepted_on", ago(0), by=user)
        with pytest.raises(Forbidden):
            undo(ChangeSet.objects.first(), by=user)
    assert days() == [(ago(2), None)]


def test_a_file_for_ones_own_use_is_not_sent(collection):
    with pytest.raises(Refused, match="eigenen Gebrauch"):
        edit_handover(delivered(collection, "full"), {"sent_on": ago(0)}, by=SYSTEM)


def test_the_history_outlasts_a_deleted_delivery(client, make_user, collection):
    client.force_login(make_user("administrator"))
    edit_handover(delivery := delivered(collection), {"sent_on": ago(2)}, by=SYSTEM)
    discard(delivery, by=SYSTEM)
    history = client.get(reverse("cataloguing:collection_history", args=[collection.pk]))
    assertContains(history, "Aufbewahrte Lieferung gelöscht")
    with pytest.raises(Refused):
        undo(ChangeSet.objects.first(), by=SYSTEM)
    assert days() == []
