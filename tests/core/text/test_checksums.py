"""These values are stored in databases, delivered files and browsers' drafts, so no release may change them."""

import pytest

from cataloguing.search.terms import shelfmark_value
from core.elements import rows
from core.history.kinds import fingerprint
from core.text.checksums import checksum, json_checksum, short_checksum
from exports.formats.common_authority.incoming import statement_digest
from exports.formats.ddb.frame import id_of
from exports.formats.ead.reading.mentions import StatedName, StatedNames
from portal.interfaces.api.tokens import user_of
from portal.interfaces.oai import digests
from portal.models import ApiToken

STATEMENT = {"text": "Grüße", "internal": True}


@pytest.mark.parametrize(
    ("made", "stored"),
    [
        (lambda: checksum("Grüße"), "f83e039796c6453a10f5519e39fd113901572316a1a8ea07cb525d2801dfd074"),
        (lambda: checksum("Grüße".encode()), "f83e039796c6453a10f5519e39fd113901572316a1a8ea07cb525d2801dfd074"),
        (lambda: checksum("\ud800"), "8a8de823d5ed3e12746a62ef169bcf372be0ca44f0a1236abc35df05d96928e1"),
        (lambda: short_checksum("Brief 1"), "b5dbcc7d46372209"),
        (lambda: json_checksum(("a", STATEMENT)), "36abc394715a1659"),
        (lambda: fingerprint({"title": [STATEMENT], "position": 7}), "a42677b8226b6f2c"),
        (lambda: rows.digest(STATEMENT), "5b6d1850cc46ad0d"),
        (lambda: statement_digest("name", STATEMENT), "7ee12d611a48"),
        (lambda: id_of("Nachlass Müller/1"), "Nachlass_M_ller_1-e1f19ddb"),
        (lambda: shelfmark_value("Kästen " * 40), "f19906a6ad6817dda35e9d82d30482b1"),
        (lambda: StatedNames().key_of(StatedName("person", "Müller, Max")), 18632600171500445),
        (lambda: digests._digest("Grüße", STATEMENT), 8132131071306185002),
        (lambda: digests._digest(3), 212445649056788027),
    ],
)
def test_a_stored_checksum_stays_as_it_is(made, stored):
    assert made() == stored


def test_a_token_of_an_earlier_release_still_opens(archivist):
    stored = "9f1578835805aef95f939b9e1b77034f4722d97315f6394b9422f982be8e7001"
    ApiToken.objects.create(user=archivist, name="Probe", digest=stored)
    assert user_of("kv_probe") == archivist
