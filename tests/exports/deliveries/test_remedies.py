import re

import pytest
from django.urls import reverse
from pytest_django.asserts import assertContains

from cataloguing.models import Unit
from cataloguing.operations.change_units import set_audience
from core.accounts.rights import SYSTEM
from core.dates import parse_normal
from core.dates.reading import contradicts
from core.errors import Forbidden, Refused
from exports.deliveries.report import report_on
from exports.deliveries.targets import TARGETS
from exports.operations.apply_remedies import apply_remedy
from tests.makers import link, make_record, make_unit
from tests.targets import found, made, source_of


def stored(unit):
    return Unit.objects.get(pk=unit.pk)


def test_publishing_takes_the_right_to_publish_and_leaves_internal_units_internal(collection, make_user):
    make_unit(collection, "Offener Brief")
    make_unit(collection, "Krankenakte", audience="internal")
    set_audience([collection.pk], "internal", by=SYSTEM)
    findings = found("kalliope", stored(collection))["not_public"]
    with pytest.raises(Forbidden):
        apply_remedy(collection, findings, "", by=make_user("trainee"))
    assert apply_remedy(collection, findings, "", by=make_user("archivist")) == 1
    content = made("kalliope", stored(collection))
    assert b"Offener Brief" in content and b"Krankenakte" not in content


def test_units_that_name_an_unpublished_person_are_withdrawn(collection):
    hidden, work = make_record("Heimlich, Hilde", is_publishable=False), make_record("Nachtlied", "work")
    make_unit(collection, "Brief von Hilde Heimlich", actors=[link(hidden, "Verfasser")])
    author = make_record("Heimlich, Hans", gnd_id="118567365", is_publishable=False)
    make_unit(
        collection, "Abschrift", works=[{"record": work.pk, "author": author.name, "author_gnd_id": author.gnd_id}]
    )
    make_unit(collection, "Offener Brief")
    assert (
        apply_remedy(collection, report_on(source_of(collection), [TARGETS["ddb"]]).general[0].findings, "", by=SYSTEM)
        == 1
    )
    content = made("kalliope", collection)
    assert b"Offener Brief" in content and b"Nachtlied" in content
    assert b"Heimlich" not in content and b"118567365" not in content


def test_only_addresses_without_a_scheme_are_completed_and_only_from_a_whole_one(collection):
    others = ["https://example.org/2.jpg", "http://example.org/3.jpg"]
    unit = make_unit(collection, "Foto", digital_copies=[{"url": url} for url in ("./scans/1.jpg", *others)])
    findings = found("marc", collection)["bad_link"]
    with pytest.raises(Refused, match="https://"):
        apply_remedy(collection, findings, "bilder.example.org", by=SYSTEM)
    assert apply_remedy(collection, findings, "https://bilder.example.org/", by=SYSTEM) == 1
    addresses = [copy["url"] for copy in stored(unit).description["digital_copies"]]
    assert addresses == ["https://bilder.example.org/scans/1.jpg", *others]


def normal_forms(*units):
    return [date["normal"] for unit in units for date in stored(unit).description["dates"]]


def test_ticked_rows_alone_are_mended_whichever_button_is_pressed(archivist_client, collection):
    early = make_unit(collection, "Brief", dates="vor 1900")
    both = make_unit(collection, "Heft", dates=[{"text": "ab 1930"}, {"text": "ab 1925"}])
    before, address = (
        normal_forms(early, both),
        reverse("exports:findings", args=(collection.pk, "kalliope", "open_date")),
    )
    rows = re.findall(r'name="unit" value="(.*?)"', archivist_client.get(address).text)
    archivist_client.post(address, {"value": "1930/1940", "unit": rows[1]})
    assert normal_forms(early, both) == [before[0], "1930/1940", before[2]]


def test_a_normal_form_that_contradicts_the_text_is_set_only_once_confirmed(archivist_client, collection):
    units = make_unit(collection, "Brief", dates="vor 1900"), make_unit(collection, "Heft", dates="ab 1930")
    before, address = normal_forms(*units), reverse("exports:findings", args=(collection.pk, "kalliope", "open_date"))
    for confirmed in ({}, {"confirmed": "1890/1899"}):
        reply = archivist_client.post(address, {"value": "1930/1940", **confirmed})
        assertContains(reply, "nichts geändert:\nvor 1900</p>", status_code=422)
        assert normal_forms(*units) == before
    archivist_client.post(address, {"value": "1930/1940", "confirmed": "1930/1940"})
    assert normal_forms(*units) == ["1930/1940", "1930/1940"]


@pytest.mark.parametrize(
    ("text", "fitting", "contradicting"),
    [
        ("vor 1900", "1880/1900", "1890/1940"),
        ("nach 1945", "1945/1950", "1920/1950"),
        ("1921", "1921-04", "1922"),
        ("31.2.1921", "1921-02", "1912-02"),
        ("wohl um die Zeit der Reise von 1921", "1920/1922", "1931"),
    ],
)
def test_what_contradicts_a_text(text, fitting, contradicting):
    assert [contradicts(parse_normal(normal), text) for normal in (fitting, contradicting)] == [False, True]
