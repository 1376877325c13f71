import pytest
from django.urls import reverse

from authority.models import Record
from authority.operations.edit_record import edit_record
from core.accounts.rights import SYSTEM
from core.history.undo import undo
from core.models import ChangeSet
from tests.authority.states import everything
from tests.forms import previewed
from tests.makers import described, make_record

BULK = reverse("authority:bulk")


@pytest.fixture
def streets(institution):
    history = {"history": "<p>Die <em>Strasse</em> am Fluss</p>"}
    make_record("Strasser, Otto")
    return [make_record("Alte Strasse", "place", elements=history), make_record("Neue Strasse", "place")]


def names():
    return list(Record.objects.order_by("pk").values_list("name", flat=True))


def test_requirement_27_replace_in_all_hits_with_preview_and_undo(curator_client, streets):
    url, before = f"{BULK}?alle=1&art=place", everything()
    shown, confirmed = previewed(curator_client, url, {"action": "replace", "find": "Strasse", "replacement": "Straße"})
    assert (shown["preview"].changed, shown["preview"].by_key, everything()) == (2, {"name": 2, "history": 1}, before)
    assert curator_client.post(url, confirmed).url == f"{reverse('authority:records')}?art=place"
    assert names() == ["Strasser, Otto", "Alte Straße", "Neue Straße"]
    assert Record.objects.get(pk=streets[0].pk).description["history"] == [
        {"text": "<p>Die <em>Straße</em> am Fluss</p>"}
    ]
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert everything() == before


def test_requirement_27_a_value_and_flags_for_the_selected(curator_client, streets):
    url = f"{BULK}?record={streets[0].pk}&record={streets[1].pk}"
    sent = {"action": "add", "element": "sources"}
    sent |= {"value-sources.seen": "", "value-sources.rows": "0", "value-sources.0.text": "Stadtplan"}
    curator_client.post(url, previewed(curator_client, url, sent)[1])
    flags = {"action": "flags", "is_controlled": "yes", "is_publishable": "no", "is_linkable": "yes"}
    shown, confirmed = previewed(curator_client, url, flags)
    assert (shown["preview"].changed, Record.objects.filter(is_controlled=True).count()) == (2, 0)
    assert [difference.label for difference in shown["examples"][0][1]] == ["Kontrolliert", "Publizierbar"]
    curator_client.post(url, confirmed)
    assert [
        (r.description.get("sources"), r.is_controlled, r.is_publishable) for r in Record.objects.order_by("pk")
    ] == [
        (None, False, True),
        *[([{"text": "Stadtplan"}], True, False)] * 2,
    ]


def test_nothing_changes_if_one_record_would_lose_its_name(curator_client, streets):
    before = everything()
    url, sent = f"{BULK}?alle=1", {"action": "replace", "find": "Neue Strasse", "replacement": ""}
    response = curator_client.post(url, previewed(curator_client, url, sent)[1])
    assert (response.status_code, "Neue Strasse“" in response.text, everything()) == (422, True, before)


@pytest.mark.parametrize(
    "sent", [{"action": "replace", "find": "Strasse", "replacement": "Weg"}, {"action": "flags", "is_linkable": "no"}]
)
def test_a_hit_that_came_after_the_preview_leads_to_a_new_one(curator_client, streets, sent):
    url = f"{BULK}?alle=1&art=place"
    _shown, confirmed = previewed(curator_client, url, sent)
    make_record("Lange Strasse", "place")
    before = everything()
    shown = curator_client.post(url, confirmed).context
    assert ("seit der Vorschau" in str(shown["outdated"]), shown["preview"].changed, everything()) == (True, 3, before)


def test_a_value_that_changed_after_the_preview_is_not_emptied_unseen(curator_client, streets):
    url, sent = f"{BULK}?record={streets[0].pk}", {"action": "clear", "element": "history"}
    _shown, confirmed = previewed(curator_client, url, sent)
    edit_record(streets[0], described(history="<p>Neu erforscht</p>"), by=SYSTEM)
    again = curator_client.post(url, confirmed)
    assert ("erforscht" in again.text, "history" in Record.objects.get(pk=streets[0].pk).description) == (True, True)
    curator_client.post(url, sent | {"apply": again.context["preview"].signature})
    assert "history" not in Record.objects.get(pk=streets[0].pk).description


def test_only_curators_change_many(archivist_client, streets):
    assert archivist_client.post(f"{BULK}?alle=1", {"action": "flags", "is_publishable": "no"}).status_code == 403


def test_the_preview_does_not_offer_to_empty_a_name(curator_client, streets):
    page = curator_client.post(f"{BULK}?record={streets[0].pk}", {"action": "clear", "element": "name", "preview": "1"})
    assert (page.context["preview"].failed, 'name="apply"' in page.text) == (1, False)
