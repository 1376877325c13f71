from datetime import timedelta

import lxml.html
import pytest
from django.core.cache import cache
from django.urls import reverse
from django.utils import timezone

from authority.gnd.lookup import get_entity
from authority.models import Record
from authority.models.gnd import Comparison
from authority.models.names import Name
from authority.operations.delete_records import delete_records
from authority.operations.describe_record import RelationChanges, describe_record
from authority.operations.link_to_gnd import link_record, unlink_record
from authority.operations.merge_records import merge_records
from authority.operations.pick_record import record_for_entity
from authority.picker.options import option_for
from authority.search.by_name import search_names
from authority.store.records import reloaded
from core.accounts.rights import SYSTEM
from core.db.projections import rebuild_outdated
from core.errors import Refused
from core.history.trash import restore, trash_for
from core.history.undo import undo
from core.models import ChangeSet, Counter
from konvolut import api
from portal.interfaces.api.tokens import issue_token
from tests.gnd import GOETHE, HAMANN, WEIMAR, number
from tests.jobs import run_pending
from tests.makers import described, make_record

pytestmark = pytest.mark.django_db
KURT, ARVED = "117211729", "125630808"


def test_a_typed_address_links_and_takes_over(gnd):
    record = link_record(make_record("Goethe"), f"https://d-nb.info/gnd/{GOETHE}", by=SYSTEM)
    assert (record.gnd_id, str(record)) == (GOETHE, "Goethe (1749-1832)")


def test_without_the_service_the_number_alone_is_stored():
    record = link_record(make_record("Goethe"), GOETHE, by=SYSTEM)
    assert (record.gnd_id, record.from_gnd) == (GOETHE, {})


@pytest.mark.parametrize("typed", ["118540239", WEIMAR, HAMANN])
def test_a_mistyped_unfitting_or_taken_number_is_refused(gnd, typed):
    make_record("Hamann", gnd_id=HAMANN)
    record = make_record("Goethe")
    with pytest.raises(Refused):
        link_record(record, typed, by=SYSTEM)
    assert reloaded(record).gnd_id is None


def test_an_unlinked_record_keeps_its_name(gnd):
    unlink_record(record := record_for_entity(get_entity(HAMANN), ["person"], by=SYSTEM), by=SYSTEM)
    record = reloaded(record)
    assert (record.gnd_id, record.from_gnd, str(record)) == (None, {}, "Hamann, Johann Georg")


def replace_in_the_form(record, **description):
    return describe_record(reloaded(record), description, RelationChanges(), by=SYSTEM, gnd_id=ARVED)


def remove_and_link(record):
    unlink_record(record, by=SYSTEM)
    return link_record(record, ARVED, by=SYSTEM)


@pytest.mark.parametrize("replace", [replace_in_the_form, remove_and_link])
def test_nothing_of_a_replaced_number_stays(gnd, replace):
    record = replace(record_for_entity(get_entity(KURT), ["person"], by=SYSTEM))
    assert (str(record), record.description) == ("London, Arved (1888-)", {})
    assert not search_names("Kurt", Record.objects.all(), by=SYSTEM).exists()


def test_a_name_that_was_typed_here_outlasts_the_number(gnd):
    unlink_record(record := record_for_entity(get_entity(KURT), ["person"], by=SYSTEM), by=SYSTEM)
    (name,) = reloaded(record).description["name"]
    assert str(replace_in_the_form(record, name=[name | {"text": "London, A."}])) == "London, A. (1888-)"


def link_on_its_page(client, record, typed):
    return client.post(reverse("authority:gnd_link", args=[record.pk]), {"number": typed}, follow=True).text


@pytest.mark.parametrize(("typed", "problem", "years"), [(WEIMAR, "other_kind", ""), (GOETHE, "", "1749-1832")])
def test_a_number_linked_while_the_gnd_is_down_is_checked_when_it_answers(gnd, archivist_client, typed, problem, years):
    gnd.fault(status=503, times=2)
    page = link_on_its_page(archivist_client, record := make_record("Goethe"), typed)
    assert (page.count("Die Nummer ist ungeprüft"), "ist jetzt" in page) == (2, False)
    run_pending()
    assert (Comparison.objects.get().problem, reloaded(record).dates) == (problem, years)


def test_a_new_record_gets_its_number_as_unchecked_too():
    describe_record(Record(kind="person"), {"name": [{"text": "Goethe"}]}, RelationChanges(), by=SYSTEM, gnd_id=GOETHE)
    assert Comparison.objects.get().problem == "unchecked"


def test_a_new_number_is_linked_and_has_two_days_to_arrive(gnd, archivist_client):
    assert "nach einem Tag" in link_on_its_page(archivist_client, record := make_record("Neu, Nora"), number(1))
    run_pending()
    assert (reloaded(record).gnd_id, Comparison.objects.get().problem) == (number(1), "new")
    asked = gnd.requests()
    run_pending()
    assert gnd.requests() == asked
    Comparison.objects.update(compared_at=timezone.now() - timedelta(days=3))
    cache.clear()
    run_pending()
    assert Comparison.objects.get().problem == "withdrawn"


def test_years_of_activity_stay_out_of_the_heading_also_of_an_older_record(gnd):
    entity = get_entity("1072719991")
    record = record_for_entity(entity, ["person"], by=SYSTEM)
    assert (str(entity), str(record)) == ("Zhao, Liangshu",) * 2
    assert option_for(record).detail.startswith("Wirkungsdaten 1795-")
    for table in (Record, Name):
        table.objects.update(dates="1795-")
    Counter.objects.create(name="outdated:years")
    rebuild_outdated()
    assert (str(reloaded(record)), set(Name.objects.values_list("dates", flat=True))) == ("Zhao, Liangshu", {""})


def test_a_name_that_only_the_gnd_has_is_taken_over_from_the_search(gnd, archivist_client):
    page = lxml.html.fromstring(archivist_client.get(reverse("authority:records"), {"q": "Hamann"}).text)
    (url,) = page.xpath("//*[@id='gnd-hits']//*[@hx-trigger='load']/@hx-get")
    (form,) = lxml.html.fromstring(archivist_client.get(url).text).xpath("//form")
    assert archivist_client.post(form.get("hx-post"), dict(form.fields)).url == Record.objects.get().get_absolute_url()
    assert (Record.objects.get().gnd_id, Record.objects.get().is_incidental) == (HAMANN, False)
    assert "Vorhandenen Datensatz öffnen" in archivist_client.get(url).text


@pytest.mark.parametrize(("kind", "typed"), [("place", "4128140-8"), ("body", "4079154-3"), ("work", WEIMAR)])
def test_a_work_or_a_subject_is_no_place_and_no_body(gnd, kind, typed):
    with pytest.raises(Refused, match="Art"):
        link_record(make_record("Faust", kind), typed, by=SYSTEM)
    assert link_record(make_record("Faust", "subject"), typed, by=SYSTEM).gnd_id == typed


def test_the_form_says_that_the_gnd_gave_no_answer(archivist_client):
    url = reverse("authority:add_record", args=["person"])
    (form,) = lxml.html.fromstring(archivist_client.get(url).text).xpath("//form[@data-record-form]")
    sent = dict(form.form_values()) | {"gnd_id": GOETHE}
    assert "derzeit keinen Namen" in archivist_client.post(url, sent).text
    page = archivist_client.post(url, sent | {"name.newrow.text": "Goethe"}, follow=True).text
    assert "wurde gespeichert. Die Nummer ist ungeprüft" in page


def test_an_unchecked_number_stays_so_in_a_merge():
    survivor = merge_records(
        link_record(make_record("Göthe"), GOETHE, by=SYSTEM), into=make_record("Goethe"), by=SYSTEM
    )
    assert (survivor.gnd_comparison.number, survivor.gnd_comparison.problem) == (GOETHE, "unchecked")


@pytest.mark.parametrize("step", [1, -1])
def test_the_name_of_a_removed_number_gives_way_in_a_merge(gnd, step):
    kurt, arved = (record_for_entity(get_entity(n), ["person"], by=SYSTEM) for n in (KURT, ARVED))
    unlink_record(kurt, by=SYSTEM)
    duplicate, into = [kurt, arved][::step]
    merged = merge_records(duplicate, into=into, by=SYSTEM)
    assert (str(merged), merged.description) == ("London, Arved (1888-)", {})


def test_a_person_with_a_towns_number_is_not_picked_for_the_town(gnd, archivist_client):
    gnd.fault(status=503, times=2)
    link_record(make_record("Muster, Erna"), WEIMAR, by=SYSTEM)
    run_pending()
    kinds = {"kinds": "person,family,body"}

    def offered(view, text):
        options = archivist_client.get(reverse(f"authority:{view}"), kinds | {"q": text}).json()["options"]
        return [(option["name"], option["pk"]) for option in options if option["gnd"] == WEIMAR]

    assert (offered("picker", WEIMAR), offered("picker_gnd", "Weimar")) == ([], [("Weimar", None)])
    assert (
        "steht bei „Muster, Erna“"
        in archivist_client.post(reverse("authority:pick"), kinds | {"gnd": WEIMAR}).json()["error"]
    )


def finding_on(record):
    return Comparison.objects.get(record=record.pk, number=reloaded(record).gnd_id).problem


@pytest.mark.parametrize("way", ["deleted", "trash", "merged"])
def test_an_unchecked_number_comes_back_as_such(archivist_client, way):
    record, other = link_record(make_record("Göthe"), GOETHE, by=SYSTEM), make_record("Goethe")
    if way == "merged":
        merge_records(record, into=other, by=SYSTEM)
    else:
        delete_records([record], by=SYSTEM)
    assert "Göthe" not in archivist_client.get(reverse("authority:gnd")).text.partition("<table")[2]
    if way == "trash":
        restore(trash_for(SYSTEM).get(), by=SYSTEM)
    else:
        undo(ChangeSet.objects.first(), by=SYSTEM)
    assert finding_on(record) == "unchecked"
    assert "Göthe" in archivist_client.get(reverse("authority:gnd")).text.partition("<table")[2]


@pytest.mark.parametrize(("given", "problem"), [(WEIMAR, "other_kind"), (GOETHE, "")])
@pytest.mark.parametrize("over_http", [True, False])
def test_a_programs_number_is_checked_and_its_record_left_alone(gnd, archivist, client, over_http, given, problem):
    sent = {"kind": "person", "description": described(name="Goethe"), "gnd_id": given}
    if over_http:
        headers = {"Authorization": f"Bearer {issue_token('Skript', by=archivist)}"}
        assert client.post("/api/v1/records", sent, "application/json", headers=headers).status_code == 201
    else:
        api.add_record(**sent, by=None)
    assert finding_on(record := Record.objects.get()) == "unverified"
    run_pending()
    assert (finding_on(record), reloaded(record).version, reloaded(record).from_gnd) == (problem, 1, {})


def test_another_kind_has_the_number_checked_again(gnd):
    record = link_record(make_record("Goethe"), GOETHE, by=SYSTEM)
    for kind, problem in (("body", "other_kind"), ("person", "")):
        describe_record(reloaded(record), {}, RelationChanges(), by=SYSTEM, kind=kind)
        assert finding_on(record) == "unverified"
        cache.clear()
        run_pending()
        assert finding_on(record) == problem
