"""An accession's conditions beside its units, as their D-18, and in a collection that is started from it."""

from urllib.parse import urlencode

import lxml.html
import pytest
from django.urls import reverse

from cataloguing.accessions import links
from cataloguing.accessions.conditions import demands_on
from cataloguing.accessions.taking_over import plan_for
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.apply_accessions import start_collection, take_over_conditions
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_accessions import save_accession
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from cataloguing.store.units import reloaded
from core.accounts.rights import SYSTEM
from core.errors import Forbidden
from core.history.trash import restore, trash_for
from core.history.undo import undo
from core.models import ChangeSet
from tests.makers import described, make_record, make_unit

pytestmark = pytest.mark.database

CONDITIONS = "Kopien <nur> mit Zustimmung.\r\n\r\nKein Abdruck."
AS_PROSE = "<p>Kopien &lt;nur&gt; mit Zustimmung.</p><p>Kein Abdruck.</p>"


@pytest.fixture
def folder(collection):
    return make_unit(collection, "Mappe", "file", dates="2000")


def covering(unit):
    return [demand.accession_pk for demand in demands_on(reloaded(unit))]


def conditions_of(unit):
    return [statement["text"] for statement in reloaded(unit).description.get("use_conditions", ())]


def test_a_branch_keeps_its_accession_through_a_move_and_the_trash(
    archivist_client, make_accession, institution, collection, folder, django_assert_num_queries
):
    letter, beside = make_unit(folder, "Brief"), make_unit(collection, "Daneben")
    first, later = make_accession(collection_pks=[collection.pk]), make_accession()
    archivist_client.post(reverse("cataloguing:link_accession", args=[folder.pk]), {"accession": later.pk})
    assert (covering(letter), covering(beside)) == ([later.pk, first.pk], [first.pk])
    with django_assert_num_queries(1):
        demands_on(letter)
    other = add_collection(institution, described("Anderer"), by=SYSTEM)
    move_units([folder], other, by=SYSTEM)
    delete_units([reloaded(folder)], by=SYSTEM)
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert covering(letter) == [later.pk]
    listed = archivist_client.get(reverse("cataloguing:accessions"), {"bestand": other.pk}).context["page"]
    assert list(listed) == [(later, [folder])]
    assert list(links.verify()) == []


def test_a_link_is_narrowed_only_on_request(archivist_client, make_accession, collection, folder):
    accession = make_accession(collection_pks=[collection.pk])
    address, sent = reverse("cataloguing:link_accession", args=[folder.pk]), {"accession": accession.pk}
    assert 'name="narrows"' not in archivist_client.get(address).text
    assert 'name="narrows"' in archivist_client.post(address, sent).text
    assert covering(collection) == [accession.pk]
    archivist_client.post(address, sent | {"narrows": "on"})
    assert (covering(collection), covering(folder)) == ([], [accession.pk])


@pytest.mark.parametrize("role", ["trainee", "reader"])
def test_colleagues_get_the_conditions_and_nothing_else(client, make_user, make_accession, collection, folder, role):
    secrets = {"terms": "Kaufpreis", "note": "Heikel", "content": "Seekiste", "insurance_value": "77123"}
    demanded = {"use_conditions": CONDITIONS, "closure": [{"until": "2090"}]}
    accession = make_accession("Erbengemeinschaft", collection_pks=[collection.pk], **secrets, **demanded)
    client.force_login(user := make_user(role))
    page = client.get(folder.get_absolute_url()).text
    assert all(text in page for text in ("Kopien &lt;nur&gt;", "Gesperrt bis 31.12.2090", "In D-18 fehlt"))
    assert not [text for text in (*secrets.values(), "77.123", "Erbengemeinschaft", "/zugaenge/") if text in page]
    with pytest.raises(Forbidden):
        take_over_conditions(accession, by=user)
    with pytest.raises(Forbidden):
        start_collection(accession, described("Neu"), by=user)


def test_taking_over_is_previewed_loses_no_condition_and_is_undone_at_once(
    archivist_client, archivist, make_accession, collection, folder
):
    edit_unit(collection, described(use_conditions="<p>Von oben</p>"), by=SYSTEM)
    plain, own = make_unit(folder, "Brief"), make_unit(folder, "Foto", use_conditions="<p>Eigene</p>")
    accession = make_accession(branch_pks=[folder.pk], use_conditions=CONDITIONS, closure=[{"until": "2080"}])
    address = reverse("cataloguing:take_over_conditions", args=[accession.pk])
    seal = archivist_client.get(address).context["seal"]
    save_accession(accession, {"closure": [{"until": "2090"}]}, by=SYSTEM)
    refused = archivist_client.post(address, {"seal": seal})
    assert (refused.status_code, conditions_of(folder)) == (409, [])
    archivist_client.post(address, {"seal": refused.context["seal"]})
    assert [conditions_of(unit) for unit in (folder, plain, own)] == [
        ["<p>Von oben</p>", AS_PROSE],
        [],
        ["<p>Eigene</p>", AS_PROSE],
    ]
    assert (reloaded(plain).closed_until, reloaded(collection).closed_until) == (20901231, 0)
    assert not any(d.lacks_conditions or d.lacks_closure for u in (plain, own) for d in demands_on(reloaded(u)))
    assert take_over_conditions(accession, by=archivist) == 0
    undo(ChangeSet.objects.first(), by=archivist)
    assert (conditions_of(own), reloaded(plain).closed_until) == (["<p>Eigene</p>"], 0)
    (demand,) = demands_on(reloaded(plain))
    assert demand.lacks_conditions and demand.lacks_closure


@pytest.mark.parametrize(
    ("own", "demanded", "closed", "hidden"),
    [
        ({"until": "2095"}, {"until": "2090"}, 2095, 0),
        ({"until": "2080", "hides": True}, {"until": "2090"}, 2090, 2090),
        ({"until": "2095"}, {"until": "2090", "hides": True}, 2095, 2095),
        ({"years": "80"}, {"years": "90"}, 2090, 0),
        ({"years": "95"}, {"years": "90"}, 2095, 0),
        ({"years": "80"}, {"until": "2090"}, 2090, 0),
        ({"years": "10", "after": "death"}, {"until": "2090"}, 9999, 0),
        ({"until": "2010", "hides": True}, {"years": "90"}, 2090, 0),
    ],
)
def test_a_closure_is_never_shortened(make_accession, folder, own, demanded, closed, hidden):
    edit_unit(folder, {"closure": [own]}, by=SYSTEM)
    take_over_conditions(make_accession(branch_pks=[folder.pk], closure=[demanded]), by=SYSTEM)
    folder = reloaded(folder)
    assert (folder.closed_until // 10000, folder.hidden_until // 10000) == (closed, hidden)
    assert not demands_on(folder)[0].lacks_closure


def test_a_closure_whose_end_may_turn_out_sooner_is_left_to_the_archivist(make_accession, folder):
    edit_unit(folder, {"closure": [{"until": "2095"}]}, by=SYSTEM)
    accession = make_accession(branch_pks=[folder.pk], closure=[{"years": "10", "after": "death"}])
    assert [(step.changes, step.keeps_closure) for step in plan_for(accession)] == [({}, True)]
    assert demands_on(reloaded(folder))[0].has_other_closure


def test_a_collection_is_started_once_and_undone_at_once(archivist_client, archivist, make_accession):
    creator = make_record("Muster, Erna", dates="1930-2010")
    closure = [{"years": "70", "after": "creator_death"}]
    agreed = {"mode": "gift", "date": "3.4.2021", "use_conditions": CONDITIONS, "closure": closure}
    accession = make_accession("Lebendig, Lena", record_pks=[creator.pk], **agreed)
    address = reverse("cataloguing:start_collection", args=[accession.pk])
    form = lxml.html.fromstring(archivist_client.get(address).text).xpath("//form[@data-starts-here]")[0]
    sent = urlencode(form.form_values())
    for status in (302, 422):
        response = archivist_client.post(address, sent, content_type="application/x-www-form-urlencoded")
        assert response.status_code == status
    unit = Unit.objects.collections().get()
    assert (unit.title, unit.audience, unit.closed_until) == ("Nachlass Erna Muster", "internal", 20801231)
    assert unit.description["actors"][0]["record"] == creator.pk
    assert (unit.description["acquisition"], conditions_of(unit)) == ([{"text": "<p>Schenkung, 2021.</p>"}], [AS_PROSE])
    assert "Lebendig" not in str(unit.description)
    assert covering(unit) == [accession.pk]
    undo(ChangeSet.objects.first(), by=archivist)
    accession.refresh_from_db()
    assert (Unit.objects.count(), accession.collection_pks) == (0, [])
    untitled = urlencode([(name, value) for name, value in form.form_values() if value != unit.title])
    response = archivist_client.post(address, untitled, content_type="application/x-www-form-urlencoded")
    assert "Geben Sie dem Bestand einen Titel." in response.text
    assert not Unit.objects.exists()


def test_a_move_out_of_an_accession_is_told(collection, make_accession, archivist_client):
    branch = make_unit(collection, "Nachtrag", "file")
    first, second = make_unit(branch, "Brief"), make_unit(branch, "Karte")
    make_accession(number="2019/3", branch_pks=[branch.pk])
    make_accession(number="1990/1", collection_pks=[collection.pk])

    def told(unit, target):
        sent = {"units": unit.pk, "target": target.pk}
        return archivist_client.post(reverse("cataloguing:move"), sent, headers={"HX-Request": "true"})["HX-Trigger"]

    assert "Zugang" not in told(first, make_unit(branch, "Umschlag", "file"))
    assert "zum Zugang 2019/3, und" in told(second, collection)
