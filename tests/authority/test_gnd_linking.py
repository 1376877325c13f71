import pytest

from authority.gnd.linking import link_record, unlink_record
from authority.gnd.lookup import get_entity
from authority.picker.picking import record_for_entity
from authority.store import reloaded
from core.errors import Refused
from core.rights import SYSTEM
from tests.gnd import GOETHE, HAMANN, WEIMAR
from tests.makers import make_record

pytestmark = pytest.mark.django_db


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
