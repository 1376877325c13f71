import pytest
from django.urls import reverse

from authority.models import Record
from core.accounts.rights import SYSTEM
from core.history.undo import undo
from core.models import ChangeSet
from tests.authority.states import everything
from tests.forms import PageForm
from tests.makers import make_record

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
    sent = {"find": "Strasse", "replacement": "Straße", "match_case": "on"}
    preview = curator_client.post(url, sent).context["preview"]
    assert (preview.changed, preview.by_element, everything()) == (2, {"name": 2, "history": 1}, before)
    curator_client.post(url, sent | {"apply": "1"})
    assert names() == ["Strasser, Otto", "Alte Straße", "Neue Straße"]
    assert Record.objects.get(pk=streets[0].pk).description["history"] == [
        {"text": "<p>Die <em>Straße</em> am Fluss</p>"}
    ]
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert everything() == before


def test_requirement_27_a_value_and_flags_for_the_selected(curator_client, streets):
    url = f"{BULK}?record={streets[0].pk}&record={streets[1].pk}&element=sources&weise="
    form = PageForm(curator_client.get(f"{url}ergaenzen")).type("sources", "Stadtplan")
    form.send(curator_client, f"{url}ergaenzen", apply="1")
    flags = {"is_controlled": "yes", "is_publishable": "no", "is_linkable": "yes"}
    shown = curator_client.post(f"{url}kennzeichen", flags).context
    assert (shown["preview"].changed, Record.objects.filter(is_controlled=True).count()) == (2, 0)
    assert [difference.label for difference in shown["examples"][0][1]] == ["Kontrolliert", "Publizierbar"]
    curator_client.post(f"{url}kennzeichen", flags | {"apply": "1"})
    assert [
        (r.description.get("sources"), r.is_controlled, r.is_publishable) for r in Record.objects.order_by("pk")
    ] == [
        (None, False, True),
        *[([{"text": "Stadtplan"}], True, False)] * 2,
    ]


def test_nothing_changes_if_one_record_would_lose_its_name(curator_client, streets):
    before = everything()
    response = curator_client.post(f"{BULK}?alle=1", {"find": "Neue Strasse", "replacement": "", "apply": "1"})
    assert (response.status_code, "Neue Strasse“" in response.text, everything()) == (422, True, before)


def test_only_curators_change_many(archivist_client, streets):
    assert archivist_client.post(f"{BULK}?alle=1&weise=kennzeichen", {"is_publishable": "no"}).status_code == 403
