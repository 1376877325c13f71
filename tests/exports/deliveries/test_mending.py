import pytest

from cataloguing.models import Unit
from cataloguing.operations.change_units import set_audience
from core.errors import Forbidden, Refused
from core.rights import SYSTEM
from exports.deliveries.held_back import names_in_text
from exports.deliveries.mending import mend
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
        mend(collection, findings, "", by=make_user("trainee"))
    assert mend(collection, findings, "", by=make_user("archivist")) == 1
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
    assert mend(collection, list(names_in_text(source_of(collection))), "", by=SYSTEM) == 1
    content = made("kalliope", collection)
    assert b"Offener Brief" in content and b"Nachtlied" in content
    assert b"Heimlich" not in content and b"118567365" not in content


def test_only_addresses_without_a_scheme_are_completed_and_only_from_a_whole_one(collection):
    others = ["https://example.org/2.jpg", "http://example.org/3.jpg"]
    unit = make_unit(collection, "Foto", digital_copies=[{"url": url} for url in ("./scans/1.jpg", *others)])
    findings = found("marc", collection)["bad_link"]
    with pytest.raises(Refused, match="https://"):
        mend(collection, findings, "bilder.example.org", by=SYSTEM)
    assert mend(collection, findings, "https://bilder.example.org/", by=SYSTEM) == 1
    addresses = [copy["url"] for copy in stored(unit).description["digital_copies"]]
    assert addresses == ["https://bilder.example.org/scans/1.jpg", *others]
