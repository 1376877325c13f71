"""What a second institution learns through the picker, the GND's pages and the workbench."""

import pytest
from django.urls import reverse

from authority.models import Record
from authority.operations.pick_record import remember
from authority.store.records import reloaded
from core.models import Institution, Membership
from tests.gnd import GOETHE, HAMANN
from tests.jobs import run_pending
from tests.makers import make_record

pytestmark = pytest.mark.database

ACTORS = "person,family,body"
SECRET = "Verborgen"


@pytest.fixture
def other(institution):
    return Institution.objects.create(isil="DE-2", name="Anderes Archiv")


@pytest.fixture
def stranger(client, make_user, other):
    client.force_login(user := make_user("administrator", at=other))
    return user


@pytest.fixture
def hidden(institution):
    elements = {"occupations": f"{SECRET}agent"}
    return make_record(f"{SECRET}rat", gnd_id=GOETHE, is_publishable=False, institution=institution, elements=elements)


def pick(client, **sent):
    return client.post(reverse("authority:pick"), {"kinds": ACTORS} | sent)


def test_a_hidden_record_is_offered_and_linked_as_the_gnds_entity(gnd, client, hidden, stranger):
    remember(stranger, hidden)
    for text in ("", "geh", GOETHE):
        assert client.get(reverse("authority:picker"), {"q": text, "kinds": ACTORS}).json()["options"] == []
    for name in ("picker_gnd", "gnd_hits"):
        reply = client.get(reverse(f"authority:{name}"), {"q": GOETHE, "kinds": ACTORS}).text
        assert ("Goethe" in reply, SECRET in reply, f'"pk": {hidden.pk}' in reply) == (True, False, False)
    picked = pick(client, gnd=GOETHE)
    assert (picked.json()["pk"], picked.json()["heading"]) == (hidden.pk, "Goethe, Johann Wolfgang von (1749-1832)")
    assert SECRET not in picked.text
    assert reloaded(hidden).version == hidden.version


def test_a_guessed_key_is_like_one_that_does_not_exist(client, hidden, institution, stranger):
    unnumbered = make_record(f"{SECRET}nis", is_publishable=False, institution=institution)
    for record in (hidden, unnumbered):
        assert pick(client, pk=record.pk).json() == pick(client, pk=99999).json()
        for name in ("authority:gnd_link", "authority:gnd_unlink", "authority:gnd_refresh"):
            assert client.post(reverse(name, args=[record.pk]), {"number": HAMANN}).status_code == 404
        assert client.get(reverse("cataloguing:matching_candidates", args=[record.pk])).status_code == 404
        decided = client.post(reverse("cataloguing:matching_decide", args=[record.pk]), {"decision": "none"})
        assert decided.status_code == 404
        assert SECRET not in client.get(reverse("cataloguing:matching"), {"record": record.pk}).text
    pair = {"record": [hidden.pk, unnumbered.pk]}
    assert SECRET not in client.get(reverse("authority:merge"), pair, follow=True).text


def test_a_number_that_a_hidden_record_has_gives_away_nothing_of_it(gnd, client, hidden, stranger, other):
    own = make_record("Goethe", institution=other)
    accept = {"decision": "accept", "number": GOETHE, f"holder-{GOETHE}": hidden.pk}
    refusals = [
        client.post(reverse("authority:gnd_link", args=[own.pk]), {"number": GOETHE}),
        client.post(reverse("cataloguing:matching_decide", args=[own.pk]), accept),
        client.post(reverse("authority:gnd_take_over"), {"number": GOETHE, "kind": "person"}),
    ]
    assert all("Wählen Sie sie in einer Einheit" in reply.text for reply in refusals)
    job = client.post(reverse("authority:gnd_refresh_all")).url
    run_pending()
    pages = [job, reverse("authority:gnd"), reverse("cataloguing:matching_candidates", args=[own.pk])]
    assert not any(SECRET in reply.text for reply in (*refusals, *map(client.get, pages)))
    assert (reloaded(own).gnd_id, reloaded(hidden).version) == (None, hidden.version)


def test_a_hidden_namesake_is_neither_taken_nor_hinted_at(client, institution, stranger):
    theirs = make_record("Muster, Erna", is_publishable=False, institution=institution)
    new = client.get(reverse("authority:picker"), {"q": "Muster, Erna", "kinds": "person"}).json()["new"]
    assert [(option["close"], option["isNamesake"]) for option in new] == [(True, False)]
    assert pick(client, kind="person", name="Muster, Erna").json()["pk"] != theirs.pk


def test_a_record_belongs_to_the_institution_in_whose_unit_it_is_made(gnd, archivist_client, archivist, other):
    third = Institution.objects.create(isil="DE-3", name="Drittes Archiv")
    Membership.objects.create(user=archivist, institution=other, role="archivist")
    for sent in ({"kind": "person", "name": "Neu, Nora"}, {"gnd": HAMANN}):
        assert (
            Record.objects.get(pk=pick(archivist_client, institution=other.pk, **sent).json()["pk"]).institution
            == other
        )
    made = pick(archivist_client, institution=third.pk, kind="person", name="Fremd, Fritz").json()
    assert Record.objects.get(pk=made["pk"]).institution != third
