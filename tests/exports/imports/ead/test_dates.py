"""Eras, calendars, and dates that are read only in part."""

from django.urls import reverse

from cataloguing.models import Unit
from cataloguing.search.conditions import Period
from cataloguing.search.finder import Finder
from core.accounts.rights import VISITOR
from core.dates import parse_normal
from core.dates.reading import contradicts
from tests.exports.finding_aids import c, finding_aid, said, unit
from tests.forms import PageForm
from tests.targets import assert_valid, give_settings, made, marc_records, select


def dated(name, text, attributes=""):
    return c(name, did=f"<unitdate {attributes}>{text}</unitdate>")


def save_in_form(client, edited, element, text):
    address = reverse("cataloguing:unit", args=[edited.pk])
    assert PageForm(client.get(address)).type(element, text).send(client, address).status_code < 400


def test_450_bc_is_nowhere_ad_450(ead, shared, institution, archivist_client):
    (top,) = ead.load(shared / "faults/inputs/ead-era-calendar.xml", "--isil", institution.isil)
    assert "450 v. Chr." in ead.report and "25.10.1917 (julian)" in ead.report and "era (" not in ead.report
    save_in_form(archivist_client, Unit.objects.get(title="Münze"), "title", "Drachme")
    coin = Unit.objects.get(title="Drachme")
    assert said(coin.identifier, "dates") == [{"text": "450 v. Chr."}]
    assert not Finder(VISITOR).find(Period(400, 500))

    full = ead.export(top, "full").read_bytes()
    assert_valid("full", full, shared)
    attributes = [dict(date.attrib) for date in select(full, "//e:unitdate")]
    assert attributes == [{"era": "bce"}, {"calendar": "julian", "normal": "19171025"}]

    give_settings()
    for delivery in (ead.export(top).read_bytes(), made("ddb", unit(top))):
        assert select(delivery, "//e:unitdate[contains(., '450')]/text()") == ["450 v. Chr."]
        assert b"0450" not in delivery
        assert b">25.10.1917 (julianischer Kalender)<" in delivery
    assert not any("0450" in record["008"].data[6:15] for record in marc_records(made("marc", unit(top))))
    assert contradicts(parse_normal("0450"), "450 v. Chr.")


def test_other_ways_to_state_an_era_or_a_calendar(ead):
    structured = '<unitdatestructured era="bce"><datesingle standarddate="0044">44</datesingle></unitdatestructured>'
    cases = {
        dated("a", "450", 'era="B.C." normal="0450"'): {"text": "450 v. Chr."},
        dated("b", "450-400", 'normal="-0449/-0399"'): {"text": "450-400 v. Chr."},
        dated("c", "450 BC", 'normal="0450"'): {"text": "450 BC"},
        dated("d", "", 'era="bce" normal="0450"'): {"text": "450 v. Chr."},
        c("e", did=structured): {"text": "44 v. Chr."},
        dated("f", "1335", 'calendar="islamic"'): {"text": "1335 (islamischer Kalender)"},
        dated("g", "1335", 'calendar="islamic" normal="1917"'): {
            "text": "1335 (islamischer Kalender)",
            "normal": "1917",
        },
        dated("h", "1921", 'era="ce" calendar="gregorian"'): {"text": "1921", "normal": "1921"},
        dated("i", "bis 1933", 'normal="-1933"'): {"text": "bis 1933", "normal": "../1933"},
    }
    ead.load(finding_aid(*cases))
    assert [said(name, "dates") for name in "abcdefghi"] == [[date] for date in cases.values()]
    assert (ead.report.count("another era, kept without a normal form"), ead.report.count("not converted")) == (5, 2)
    before = [unit(name).description["dates"] for name in "abcdefghi"]
    ead.load(ead.export("nl1", "full"), "--update")
    assert [unit(name).description["dates"] for name in "abcdefghi"] == before


def test_the_era_goes_when_the_date_is_changed(ead, institution, archivist_client):
    ead.load(finding_aid(dated("a", "450", 'era="bce"'), holder=""), "--isil", institution.isil)
    save_in_form(archivist_client, unit("a"), "dates", "1921")
    assert not select(ead.export("nl1", "full").read_bytes(), "//e:unitdate/@era")


def test_unused_words_are_reported_unless_the_file_gives_the_normal_form(ead):
    ead.load(finding_aid(dated("a", "1648 Septmber 7"), dated("b", "1649 Otober 7", 'normal="1649-10-07"')))
    assert "1648 Septmber 7 → 1648 (not used: Septmber, 7)" in ead.report and "Otober" not in ead.report


def test_a_date_of_receipt_is_no_date_of_the_unit_for_the_ddb(ead, shared):
    receipt = '<unitdatestructured label="Empfang"><datesingle standarddate="1921"/></unitdatestructured>'
    ead.load(finding_aid(c("a", did=f'<unitdate normal="1921">Anfang 1921</unitdate>{receipt}'), c("b", did=receipt)))
    give_settings()
    assert_valid("ddb", findbuch := made("ddb", unit("nl1")), shared)
    assert select(findbuch, "//e:unitdate/text()") == ["Anfang 1921", "Empfang: 1921"]
    assert select(findbuch, "//e:odd/e:p/text()") == ["Empfang: 1921"]
    before = unit("a").description
    ead.load(findbuch, "--update")
    assert unit("a").description == before
