"""What the delivery page says before a collection is published, and of closures, shelfmarks and headings."""

import lxml.html
import pytest
from django.urls import reverse

from cataloguing.operations.add_units import add_collection
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.visibility.gate import public_units
from core.accounts.rights import SYSTEM
from core.models import ChangeSet
from exports.deliveries.report import report_on
from exports.deliveries.targets import TARGETS
from exports.formats.common.source import Source
from tests.makers import described, link, make_record, make_unit

pytestmark = pytest.mark.database


@pytest.fixture
def internal(institution):
    return add_collection(institution, described("Nachlass Hedwig Muster", shelfmark="N 12"), by=SYSTEM)


def findings(collection, *targets):
    report = report_on(Source.of(collection), [TARGETS[name] for name in targets or ["kalliope"]])
    groups = [*(group for card in report.cards for _target, group in card.groups), *report.general]
    return {group.rule.name: [one.unit and one.unit.title for one in group.findings] for group in groups}


def publish(client, collection):
    assert client.post(reverse("exports:findings", args=[collection.pk, "kalliope", "not_public"])).status_code == 302
    collection.refresh_from_db()


def test_an_internal_collection_has_the_findings_that_it_will_have_once_published(archivist_client, internal):
    heading = make_unit(internal, "Briefe", "class")
    make_unit(heading, "Offen", dates="nach 1945", actors=[link(make_record("Muster, Karl"))])
    make_unit(make_unit(heading, "Intern", "file", audience="internal"), "Darunter", dates="nach 1945")
    make_unit(heading, "Verborgen", dates="nach 1945", closure=[{"until": "2999", "hides": True}])
    make_unit(internal, "Interne Signatur", shelfmark=[{"text": "N 12/1", "internal": True}])
    targets = [name for name, target in TARGETS.items() if target.is_of_units]
    before = findings(internal, *targets)
    report = report_on(Source.of(internal), [TARGETS["kalliope"]])
    assert (report.public_count, report.held_back.units, report.cards[0].is_ready) == (4, 3, False)
    assert before.pop("not_public") == [internal.title] and before["open_date"] == ["Offen"]
    assert not public_units().exists()

    publish(archivist_client, internal)
    assert findings(internal, *targets) == before
    assert str(ChangeSet.objects.latest("pk").summary) == "Bestand veröffentlicht"


def test_a_collection_that_a_closure_hides_is_not_offered_for_publishing(archivist_client, internal):
    edit_unit(internal, {"closure": [{"until": "2999", "hides": True}]}, by=SYSTEM)
    page = archivist_client.get(reverse("exports:delivery", args=[internal.pk])).text
    assert "Eine Sperrfrist verbirgt ihn." in page and "Bestand veröffentlichen" not in page


def test_a_contradicting_normal_form_is_queried_before_publishing_too(archivist_client, internal):
    make_unit(internal, "Brief", dates="vor 1900")
    address = reverse("exports:findings", args=[internal.pk, "kalliope", "open_date"])
    assert "widerspricht" in archivist_client.post(address, {"value": "1930/1940"}).text


def test_the_question_before_publishing_names_a_closure_in_words_and_the_remedy_keeps_it_in(archivist_client, internal):
    unit = make_unit(internal, "Krankenakte <b>, 1958-1960 GESPERRT bis 2140", shelfmark="N 12/33")
    page = lxml.html.fromstring(archivist_client.get(reverse("exports:delivery", args=[internal.pk])).text)
    (question,) = page.xpath("//form[contains(@action, 'not_public')]/@data-confirm")
    assert question.endswith(f"von einer Sperre spricht:\nN 12/33 {unit.title}")

    archivist_client.post(reverse("exports:findings", args=[internal.pk, "kalliope", "unenforced_closure"]))
    publish(archivist_client, internal)
    assert list(public_units()) == [internal]


def test_only_a_closure_that_still_holds_and_that_nothing_enforces_is_named(collection):
    named = ["gesperrt", "Akte (Sperrvermerk)", "Sperrfrist bis 31.12.2140", "Gesperrt: Briefe 1958-1960"]
    named += ["Akte, streng vertraulich", "Nicht zur Benutzung freigegeben", "Benutzungssperre", "closed until 2140"]
    named += ["9 Bl., nicht zur Benutzung", "gesp. bis 2145", "Benutzung erst ab 2145", "Akte (nicht öffentlich)"]
    named += ["nur intern", "unter Verschluss"]
    over = ["gesperrt bis 1990", "gesperrt bis 31.12.1990", "Sperrfrist abgelaufen", "Schutzfrist bis Mai 2001"]
    over += ["closed until 1990", "Die Sperrfrist ist abgelaufen", "Abdruck nur mit Genehmigung"]
    over += ["Benutzung erst ab 1990", "Nicht öffentliche Sitzung", "Ein nicht öffentlich gehaltener Vortrag"]
    for title in (*named, *over, "nicht gesperrt", "Keine Sperrfrist", "Titel gesperrt gedruckt", "Utopia 2140"):
        make_unit(collection, title)
    make_unit(collection, "Im Vermerk", access="Benutzbar ab 2140")
    make_unit(collection, "Intern gesperrt", audience="internal")
    make_unit(collection, "War gesperrt", closure=[{"until": "1990"}])
    make_unit(collection, "Teile sind gesperrt", "class")
    make_unit(make_unit(collection, "Akten", "file", closure=[{"until": "2140"}]), "gesperrt bis 2140")
    assert findings(collection)["unenforced_closure"] == [*named, "Im Vermerk"]


@pytest.mark.parametrize("page", ["delivery", "prints"])
def test_a_shelfmark_that_is_used_twice_is_named(archivist_client, collection, page):
    for title, shelfmark in (("Testament", "N 12/36"), ("Zeugnis", "N 12/37"), ("Mietvertrag", "N 12/36")):
        make_unit(collection, title, shelfmark=shelfmark)
    assert "hat dieselbe Signatur" in archivist_client.get(reverse(f"exports:{page}", args=[collection.pk])).text
    assert findings(collection)["repeated_shelfmark"] == ["Testament", "Mietvertrag"]


def test_a_heading_with_nothing_public_under_it_is_named(collection):
    _first, full, closed, _last = (make_unit(collection, title, "class") for title in "ABCD")
    make_unit(full, "Brief")
    make_unit(closed, "Krankenakte", audience="internal")
    assert findings(collection)["empty_heading"] == ["A", "C", "D"]


def test_a_creator_without_a_number_is_named_once_and_the_preset_kind_not_at_all(collection):
    creator = make_record("Muster, Hedwig")
    elements = {"actors": [link(creator, "Bestandsbildner")], "holding_type": [{"text": "Nachlass"}]}
    edit_unit(collection, elements, by=SYSTEM)
    make_unit(collection, "Brief", actors=[link(creator, "Verfasser")])
    found = findings(collection)
    assert found["creator_without_gnd"] == [collection.title] and "no_gnd" not in found
    assert report_on(Source.of(collection), [TARGETS["kalliope"]]).cards[0].without_place == []


def test_the_question_before_publishing_counts_closed_units_whose_descriptions_go_out(archivist_client, internal):
    closures = {"Zu": {"until": "2145-12-31"}, "Offen": {"until": "1990-12-31"}}
    closures["Verborgen"] = {"until": "2145-12-31", "hides": True}
    for title, closure in closures.items():
        edit_unit(make_unit(internal, title, "file"), {"closure": [closure]}, by=SYSTEM)
    page = lxml.html.fromstring(archivist_client.get(reverse("exports:delivery", args=[internal.pk])).text)
    (question,) = page.xpath("//form[contains(@action, 'not_public')]/@data-confirm")
    assert question.endswith("\n1 Einheit ist für die Benutzung gesperrt, ihre Beschreibung wird trotzdem öffentlich.")
