import pytest
from django.urls import reverse

from authority.models import Record
from tests.gnd import GOETHE, WEIMAR, load, number, person
from tests.makers import make_record

pytestmark = pytest.mark.database

ACTORS = "person,family,body"


@pytest.fixture
def ask(archivist_client):
    return lambda text, kinds=ACTORS, name="picker": archivist_client.get(
        reverse(f"authority:{name}"), {"q": text, "kinds": kinds}
    ).json()


@pytest.fixture
def pick(archivist_client):
    return lambda kinds=ACTORS, **sent: archivist_client.post(reverse("authority:pick"), {"kinds": kinds} | sent).json()


def headings(reply):
    return [option["heading"] for option in reply["options"]]


def test_what_was_picked_last_comes_first(ask, pick):
    make_record("Kubach, Anna")
    kubin = make_record("Kubin, Alfred", dates="1877-1959")
    make_record("Kuba", "place")
    make_record("Kubisten", "body", is_linkable=False)
    assert (headings(ask("")), headings(ask("ku"))) == ([], ["Kubach, Anna", str(kubin)])
    pick(pk=kubin.pk)
    assert (headings(ask("")), headings(ask("ku"))) == ([str(kubin)], [str(kubin), "Kubach, Anna"])


def test_a_whole_name_beats_a_longer_recent_one(ask, pick):
    make_record("Bern", "place")
    pick("place", pk=make_record("Bernau", "place").pk)
    assert (headings(ask("ber", "place"))[0], headings(ask("bern", "place"))[0]) == ("Bernau", "Bern")


def test_a_mere_part_or_a_namesake_with_other_dates_is_not_preselected(ask):
    make_record("Obermeier, Anna", dates="1900-1980")
    typed = ["Meier, Anna", "Obermeier, Anna (1801-1850)", "Obermeier, Anna (1900-1980)", "anna ober"]
    assert [ask(text)["options"][0]["close"] for text in typed] == [False, False, True, True]


@pytest.mark.parametrize(
    ("typed", "name", "dates"),
    [
        ("Kubin, Alfred (1877-1959)", "Kubin, Alfred", "1877-1959"),
        ("Jung, Eva (*1950)", "Jung, Eva", "1950-"),
        ("Alt, Eva (*1877 †1959)", "Alt, Eva", "1877-1959"),
        ("Verein <b> (Wien, 1921)", "Verein <b> (Wien, 1921)", ""),
    ],
)
def test_a_new_name_becomes_a_record_with_its_dates(pick, typed, name, dates):
    record = Record.objects.get(pk=pick(kind="person", name=typed)["pk"])
    assert (record.name, record.dates, record.is_incidental) == (name, dates, True)


def test_bad_picks_are_refused_with_a_reason(pick):
    heading = make_record("Überschrift", is_linkable=False)
    for sent in (
        {"kind": "person", "name": "Falsch (1959-1877)"},
        {"kind": "person", "name": " "},
        {"kind": "place", "name": "Wien"},
        {"pk": heading.pk},
        {"pk": "9" * 30},
        {"gnd": "118540239"},
        {"gnd": GOETHE},
    ):
        assert pick(**sent)["error"], sent
    assert Record.objects.get() == heading


def test_a_gnd_hit_becomes_one_local_record_even_if_the_service_fails_meanwhile(gnd, ask, pick):
    assert (ask("goethe")["options"], gnd.requests()) == ([], [])
    hit = ask("goethe johann", name="picker_gnd")["options"][0]
    assert (hit["gnd"], hit["pk"]) == (GOETHE, None)
    assert "Theaterintendant" in hit["detail"]
    assert "Weimar" in hit["detail"]
    gnd.fault(status=500, times=2)
    assert pick(gnd=GOETHE)["pk"] == pick(gnd=GOETHE)["pk"] == Record.objects.get().pk
    record = Record.objects.get()
    assert (record.description, record.dates, record.is_incidental) == ({}, "1749-1832", True)
    assert ask(f"https://d-nb.info/gnd/{GOETHE}")["options"][0]["pk"] == record.pk
    assert "nicht erreichbar" in ask("hamann", name="picker_gnd")["notice"]


def test_a_typed_number_is_looked_up_and_checked(gnd, ask):
    assert headings(ask(f"(DE-588){WEIMAR}", "place", "picker_gnd")) == ["Weimar"]
    for text, cause in (("4128140-8", "Art"), ("118540239", "Prüfziffer"), (number(1), "kennt")):
        assert cause in ask(text, name="picker_gnd")["notice"]


def test_resource_types_need_no_network(ask, pick):
    for label, gnd_id in (("Brief", "4008240-4"), ("Manuskript", None)):
        term = ask(label, "genre")["options"][0]["term"]
        assert pick("genre", term=term) == pick("genre", term=term)
        assert Record.objects.get(name=label).gnd_id == gnd_id
        assert headings(ask(label, "genre")).count(label) == 1


def test_a_loaded_dump_answers_without_the_service(ask, pick, tmp_path):
    assert "ausgeschaltet" in ask("muster", name="picker_gnd")["notice"]
    load(tmp_path, person(1, "Muster, Erna", "1890", "1970"), person(2, "Muster, E.", type=["UndifferentiatedPerson"]))
    assert headings(ask("e must", name="picker_gnd")) == ["Muster, Erna (1890-1970)"]
    assert pick(gnd=number(1))["name"] == "Muster, Erna"
    assert pick(gnd=number(2))["error"]


def test_a_reader_can_pick_but_not_add(client, make_user):
    client.force_login(make_user("reader"))
    assert client.get(reverse("authority:picker"), {"q": "Neu"}).json() == {"options": [], "new": [], "askGnd": False}
    assert client.post(reverse("authority:pick"), {"kind": "person", "name": "Neu"}).json()["error"]
    assert not Record.objects.exists()


def test_a_new_name_is_proposed_as_the_kind_that_it_sounds_like(ask):
    typed = ["Realschulbuchhandlung (1749-1819)", "Breitkopf & Härtel", "Familie Mann", "Schuler, Anna", "Schuler"]
    proposed = [[new["kind"] for new in ask(text)["new"] if new["close"]] for text in typed]
    assert proposed == [["body"], ["body"], ["family"], ["person"], []]


def test_a_hit_from_the_gnd_is_preselected_unless_it_has_namesakes(ask, tmp_path):
    load(tmp_path, person(1, "Meier, Anna", "1801"), person(2, "Meier, Anna", "1900"), person(3, "Meier, Berta von"))
    replies = [
        ask(text, name="picker_gnd")["options"] for text in ("Meier, Anna", "Meier, Anna (*1900)", "Meier, Berta")
    ]
    assert [[option["gnd"] for option in reply if option["close"]] for reply in replies] == [
        [],
        [number(2)],
        [number(3)],
    ]
