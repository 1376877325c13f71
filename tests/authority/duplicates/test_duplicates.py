import pytest
from django.urls import reverse

from authority.duplicates import views
from authority.duplicates.comparing import profile
from authority.duplicates.search import candidate_pairs, duplicates_of, open_pairs, search_duplicates
from authority.models import Record
from authority.models.review import Distinction
from authority.operations.distinguish_records import distinguish_records
from authority.operations.edit_record import edit_record
from authority.operations.merge_records import merge_records
from authority.operations.relate_records import add_relation
from cataloguing.visibility import gate
from core.accounts.rights import SYSTEM
from tests.authority.states import everything
from tests.jobs import run_pending
from tests.makers import described, link, make_record, make_unit

pytestmark = [pytest.mark.database, pytest.mark.django_db]
VIAF = {"identifiers": [{"text": "4711", "kind": "VIAF"}]}


def reasons_for(one, other):
    for name, options in (one, other):
        make_record(name, **options)
    search_duplicates(by=SYSTEM)
    return [pair.reasons for pair in open_pairs(SYSTEM)]


@pytest.mark.parametrize(
    ("one", "other", "reasons"),
    [
        (("Müller, Käthe", {"dates": "1900-1950"}), ("Mueller, Kaethe", {"dates": "ab 1900"}), "name dates"),
        (("Kubin, Alfred", {}), ("Alfred Kubin (1877-1959)", {}), "order"),
        (("Mann, Thomas", {}), ("Mann, Th.", {}), "shortened"),
        (("Hauptmann, Gerhart", {}), ("Hauptmann, Gerhard", {}), "spelling"),
        (("Cassirer, Bruno", {}), ("Kassirer, Bruno", {}), "spelling"),
        (("Twain, Mark", {"elements": {"variant_names": "Clemens, Samuel"}}), ("Clemens, Samuel", {}), "variant"),
        (("Twain, Mark", {"elements": VIAF}), ("Clemens, Samuel", {"elements": VIAF}), "identifier"),
        (("Insel-Verlag", {}), ("Insel Verlag", {"kind": "body"}), "name other_kind"),
    ],
)
def test_likely_duplicates(one, other, reasons):
    assert reasons_for(one, other) == [reasons]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (("Strauss, Johann", {"dates": "1804-1849"}), ("Strauss, Johann", {"dates": "1825-1899"})),
        (("Müller, Hans", {"gnd_id": "118577166"}), ("Müller, Hans", {"gnd_id": "118577174"})),
        (("Mann, Thomas", {}), ("Mann, Theodor", {})),
        (("Hauptmann, G.", {}), ("Hauptmann, C.", {})),
        (("Historikertag 1921", {"kind": "event"}), ("Historikertag 1922", {"kind": "event"})),
        (("Berlin", {"kind": "place"}), ("Berlin", {"kind": "work"})),
    ],
)
def test_namesakes_that_are_no_duplicates(one, other):
    assert reasons_for(one, other) == []


def test_the_pairs_compared_grow_with_the_records_even_if_all_have_one_name():
    def compared(count):
        profiles = [profile(pk, "person", "Müller, Hans", "1900-1950", None, None) for pk in range(count)]
        return sum(1 for pairs in candidate_pairs(profiles) for _pair in pairs)

    assert compared(2000) < 2.1 * compared(1000)


def test_not_the_same_is_remembered_passes_to_a_survivor_and_can_be_withdrawn(curator_client):
    one, other, third = (make_record("Müller, Hans") for _copy in range(3))
    assert search_duplicates(by=SYSTEM) == 3
    curator_client.post(f"{reverse('authority:distinguish')}?record={other.pk}&record={one.pk}")
    assert (open_pairs(SYSTEM).count(), search_duplicates(by=SYSTEM)) == (2, 2)
    merge_records(other, into=third, by=SYSTEM)
    assert (search_duplicates(by=SYSTEM), duplicates_of(one, SYSTEM)) == (0, [])
    curator_client.post(reverse("authority:distinctions"), {"withdraw": Distinction.objects.get().pk})
    assert search_duplicates(by=SYSTEM) == 1
    assert [record for record, _likeness in duplicates_of(one, SYSTEM)] == [third]
    distinguish_records(one, third, by=SYSTEM)
    assert "Müller, Hans ≠ Müller, Hans" in curator_client.get(reverse("authority:distinctions")).text


def test_father_and_son_are_not_proposed():
    add_relation(make_record("Strauss, Johann"), "parent", make_record("Strauss, Johann"), by=SYSTEM)
    assert search_duplicates(by=SYSTEM) == 0


def test_among_many_records_the_search_is_a_job(curator_client, monkeypatch):
    monkeypatch.setattr(views, "FOUND_AT_ONCE", 1)
    make_record("Mann, Thomas"), make_record("Mann, T.")
    job_page = curator_client.post(reverse("authority:search_duplicates")).url
    assert not open_pairs(SYSTEM)
    run_pending()
    assert "1 mögliche Dublette" in curator_client.get(job_page).text


def merging(survivor, duplicate):
    return f"{reverse('authority:merge')}?record={survivor.pk}&record={duplicate.pk}"


def test_m1_m2_from_the_page_of_a_record(curator_client, collection):
    p, q = make_record("Kubin, Alfred"), make_record("Kubin, A.")
    make_unit(collection, "Brief", actors=[link(p, "Verfasser"), link(q, "Erwähnte Person")])
    url = curator_client.post(reverse("authority:choose_duplicate", args=[p.pk]), {"other": q.pk}).url
    assert curator_client.post(url, {"take-name": "survivor"}).url == p.get_absolute_url()
    assert sorted(p.links.values_list("role", flat=True)) == ["erwahnt", "verfasser"]
    after = everything()
    for address, message in ((url, "bereits mit"), (merging(p, p), "mit sich selbst")):
        response = curator_client.post(address, {"take-name": "survivor"})
        assert (response.status_code, message in response.text) == (422, True)
    assert everything() == after


def test_the_preview_lets_the_better_record_stay_and_leaves_the_gnd_number_open(curator_client):
    plain = make_record("Mann, T.", gnd_id="118577174")
    checked = make_record("Mann, Thomas", gnd_id="118577166", is_controlled=True)
    preview = curator_client.get(merging(plain, checked)).context
    assert preview["survivor"] == checked
    assert {field.key: field.choice for field in preview["fields"] if field.differs} == {
        "name": "survivor",
        "gnd_id": None,
    }
    assert curator_client.post(merging(checked, plain), {"take-name": "survivor"}).status_code == 422
    assert Record.objects.count() == 2


def test_a_merge_needs_a_new_look_if_a_record_has_changed(curator_client):
    p, q = make_record("Kubin, Alfred"), make_record("Kubin, A.")
    seen = curator_client.get(merging(p, q)).context["seen"]
    edit_record(q, described(sources="Akte"), by=SYSTEM, is_publishable=False)
    again = curator_client.post(merging(p, q), {"seen": seen})
    assert (again.status_code, again.context["unpublishable"]) == (422, q)
    chosen = {"seen": again.context["seen"], "take-is_publishable": "survivor"}
    change = curator_client.post(merging(p, q), chosen).context["public_change"]
    assert change.entering == ["Kubin, A."]
    curator_client.post(f"{merging(p, q)}&gezeigt={change.key}", chosen)
    assert gate.public_records().get().description["sources"] == [{"text": "Akte"}]
