"""What staff have beyond the search of visitors. All people here are fictional."""

import datetime
from functools import partial

import pytest
from django.test import Client
from django.utils import timezone
from lxml import html

from cataloguing.operations.add_units import add_collection
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.keep_searches import MOST_SEARCHES, keep_search, saved_searches_of
from core.errors import Refused
from core.models import ChangeSet, Institution
from tests.cataloguing.search.pages import PUBLIC, STAFF, Found
from tests.makers import described, link, make_record, make_unit

pytestmark = pytest.mark.database


@pytest.fixture
def find(archivist_client):
    return partial(Found, archivist_client, STAFF)


@pytest.fixture
def colleague(make_user):
    return make_user("archivist", "kollegin")


@pytest.fixture
def letters(collection, archivist, colleague):
    ida, udo = make_record("Quell, Ida"), make_record("Bach, Udo", is_publishable=False)
    there, back = ([link(a, "Verfasser"), link(b, "Adressat", internal=True)] for a, b in ((ida, udo), (udo, ida)))
    first = make_unit(collection, "Hin", shelfmark="NL 1/10", dates="1921", actors=there, by=archivist)
    make_unit(collection, "Her", shelfmark="NL 1/9", dates="1935", actors=back, audience="internal", by=archivist)
    make_unit(collection, "Roman", dates="1909", actors=[link(ida, "Verfasser")], contents="Seereise", by=colleague)
    ChangeSet.objects.update(at=timezone.make_aware(datetime.datetime(2020, 5, 4, 23, 30)))
    edit_unit(first, described(contents="Dank"), by=colleague)
    return ida


def test_staff_search_by_fields_letters_roles_and_periods_in_what_is_internal(find, letters):
    assert find(modus="briefe", absender="Quell").titles == ["Hin"]
    assert find(modus="briefe", absender="Bach", empfaenger="Quell").titles == ["Her"]
    assert find(modus="briefe", absender="Bach", antworten="on", von=1920, bis=1930).titles == ["Hin"]
    assert find(modus="felder", name="Quell", rolle="adressat").titles == ["Her"]
    assert (find(inhalt="Seereise").titles, find(titel="Seereise").titles) == (["Roman"], [])
    assert find().follow("Bach, Udo").titles == ["Hin", "Her"]


def test_changed_by_and_when_mean_the_same_change(find, letters, archivist, colleague):
    assert find(bearbeiter=archivist.pk).titles == ["Hin", "Her"]
    assert find(bearbeiter=colleague.pk).titles == ["Hin", "Roman"]
    assert find(geaendert_ab="2020-05-05").titles == ["Hin"]
    assert find(bearbeiter=archivist.pk, geaendert_ab="2020-05-05").titles == []
    assert find(bearbeiter=colleague.pk, q="Her").follow("Ohne „Geändert von: kollegin“").titles == ["Her"]
    assert find(bearbeiter=colleague.pk, geaendert_ab="2020-05-04", geaendert_bis="2020-05-04").titles == ["Roman"]


def test_staff_order_by_shelfmark_and_by_the_last_change(find, letters):
    assert find(stufe="item", folge="signatur").titles == ["Her", "Hin", "Roman"]
    assert find(stufe="item", folge="geaendert").titles == ["Hin", "Roman", "Her"]


def test_visitors_cannot_ask_what_only_staff_can(letters, archivist):
    assert Found(Client(), PUBLIC, stufe="item", bearbeiter=archivist.pk).titles == ["Hin", "Roman"]
    assert Found(Client(), PUBLIC, folge="geaendert").titles == []


@pytest.mark.parametrize(
    "wrong",
    [{"geaendert_ab": "bald"}, {"geaendert_bis": "0001-01-01"}, {"bearbeiter": "9" * 30}, {"jahrzehnt": "x"}],
)
def test_a_wrong_value_is_named_and_finds_nothing(find, letters, wrong):
    found = find(**wrong)
    assert (found.titles, len(found.texts(".//p[@class='error']"))) == ([], 1)


def test_another_institution_shows_in_no_choice_and_no_facet(find, letters, make_user):
    elsewhere = Institution.objects.create(isil="DE-2", name="Anderes Archiv")
    stranger = make_user("archivist", "fremdling", elsewhere)
    foreign = add_collection(elsewhere, described("Fremdbestand"), by=stranger)
    for parameters in ({}, {"zweig": foreign.identifier}, {"within": foreign.pk}, {"bearbeiter": stranger.pk}):
        assert "fremd" not in find(**parameters).main.text_content().lower()


def test_the_table_and_the_bulk_change_follow_every_criterion(find, archivist_client, letters, archivist):
    for parameters, titles in [
        ({"modus": "briefe", "absender": "Quell"}, ["Hin"]),
        ({"bearbeiter": archivist.pk, "folge": "oldest"}, ["Hin", "Her"]),
        ({"dazu": f"{letters.identifier}~verfasser", "geaendert_ab": "2021-01-01"}, ["Hin"]),
        ({"record": letters.pk, "role": "adressat"}, ["Her"]),
    ]:
        links = {a.text_content().strip(): a.get("href") for a in find(**parameters).main.iter("a")}
        table = html.fromstring(archivist_client.get(links["Als Tabelle zeigen"]).text)
        assert [row.findall("td")[1].text_content().strip() for row in table.xpath("//tbody/tr")] == titles
        assert f"{len(titles)} " in archivist_client.get(links["Alle Treffer ändern …"]).context["label"]


def test_a_search_is_saved_for_its_account_alone(find, archivist_client, archivist, colleague, letters):
    address = "/suche/speichern/?modus=briefe&absender=Quell&seite=3&von="
    assert archivist_client.get(address).context["form"]["name"].value() == "Quell"
    archivist_client.post(address, {"name": "Idas <Briefe>"})
    (saved,) = saved_searches_of(archivist)
    assert saved.get_absolute_url() == "/suche/?modus=briefe&absender=Quell"
    assert "Idas <Briefe>" in find().texts(".//*[contains(@class, 'saved-searches')]//a")

    refused = archivist_client.post("/suche/speichern/?q=anderes", {"name": "Idas <Briefe>"})
    assert (refused.status_code, list(refused.context["form"].errors)) == (422, ["name"])
    other = Client()
    other.force_login(colleague)
    assert "Idas" not in other.get(STAFF).text
    other.post(f"/suche/gespeichert/{saved.pk}/loeschen/")
    assert [search.parameters for search in saved_searches_of(archivist)] == [saved.parameters]
    archivist_client.post(f"/suche/gespeichert/{saved.pk}/loeschen/")
    assert saved_searches_of(archivist) == []


def test_saved_searches_have_their_limits(archivist):
    with pytest.raises(Refused, match="zu lang"):
        keep_search("Lang", "q=" + "x" * 5000, by=archivist)
    for number in range(MOST_SEARCHES):
        keep_search(f"Suche {number}", "q=x", by=archivist)
    with pytest.raises(Refused, match="höchstens 100"):
        keep_search("Noch eine", "q=x", by=archivist)
