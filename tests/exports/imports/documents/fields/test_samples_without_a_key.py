"""Fifty entries of each real list that has no key, drawn at random and read against the source by a language model.

The samples may not be copied, so each entry stands here as a checksum of its shelfmark, title, date and parent. A dash
stands for one whose title or date was read as wrong.
"""

from hashlib import sha256
from typing import NamedTuple

import pytest

from exports.imports.documents.fields.cells import cells_of
from exports.imports.documents.structure.proposing import propose
from tests.documents.real_keys import real_document


class Reading(NamedTuple):
    right: int
    corrections: list[tuple[str, str, bool]]
    """The start of a line, its new role or `outdent`, and whether that goes for all alike."""
    checksums: str


READINGS = {
    "fr-briansiaux.pdf": Reading(
        45,
        [
            ("1760 - 1829", "continuation", False),
            ("221. (suite).", "continuation", True),
            ("Affaire Bérard et Cordier.", "continuation", True),
            ("Documents hors format", "continuation", False),
            ("Affaire Virnot.", "continuation", False),
        ],
        "151112 1569cd 886e01 e3c5cb bfb4a9 76c056 - 170b99 cb6080 1444c2 2e342a aa28a9 - 71f317 52bf25 "
        "908252 8efd46 1a0aad 56dc10 aa5372 868ffe 85d4e9 ebd1d8 7b6475 12c78c d86abc 9d7372 6ed892 76c39d "
        "5ad239 c16b76 3e135e f4d866 62da9d 4a88ef f997bd 86fe1d 8bc507 2e87ce 382d88 2472f4 1a8df2 c250c4 "
        "aea2b6 fdd70d 1a5da0 026a44 108a5f 9b0ec6 ce634c",
    ),
    "en-kahlo.pdf": Reading(
        50,
        [],
        "266ec7 12c613 2c8cc7 7d1836 6435ee a3d5d6 3aa0d3 0105f4 0f86fb 19cb79 fbb907 b28f7f b034a6 9d49c3 "
        "eeee95 39146a 4871d1 e388a9 7d0f02 3a0551 818a38 ce062d ca9d59 48396f 600f38 fa1869 5c33dc 766c41 "
        "76fff2 dcba01 4f0801 a8994a de3e4b 7ea71c e4e684 fe2916 746caf a171b9 b42b91 56377f 581f4c d1896b "
        "93c6c0 69a3a0 638e51 ca4c33 ada34d 9bcd60 ed8ca4 e6db4c",
    ),
    "en-baldwin.pdf": Reading(
        49,
        [],
        "84d8d9 1f1ceb 3397bd 41da39 6db083 42525b a9362d c6ed34 e8e3ad 1233a3 011cd4 b1a663 37adbd b56ae5 "
        "5c3e3b 6d3d87 077c74 daf835 0e8d00 f8d1a5 816fb1 7b87fa 76310f 05ee7b eef708 48d76f dae96a 057353 "
        "f9bf2e 6fc578 9f534c f4bebc 7e5641 4e813c f43bbd b313e9 575a4c 3a06e3 0e5704 0cbe32 d69ad0 357ea4 "
        "7839dc 34f83e 842e82 fa4021 a73dad 993363 ed9959 -",
    ),
    "en-meat-cutters.pdf": Reading(
        49,
        [],
        "0758f2 d6bccc 40d4f8 130317 e6d736 36f0f9 13b3a7 bdd7cc f71404 38c651 9c3285 c75578 4a3525 b99251 "
        "ae4817 d17b12 da9d91 332c95 00b6e7 7c08d6 348267 c3b561 fa3a0a 876261 bcb4d1 7de61b a34e97 e90ad8 "
        "585d84 5b3d97 ec7fa9 a963a6 e3f716 60dda7 73643e bcb1c8 1fff9d 0f164f 7f10ea 3f45d9 15f4e3 adf5a7 "
        "121658 - dd8797 b3d088 eb43d4 d1098d 05919a 7d0235",
    ),
}


def checksum(cells, parent):
    said = [cells.get(key, "") for key in ("shelfmark", "title", "dates")]
    return sha256("|".join("".join(filter(str.isalnum, text)) for text in (*said, parent)).encode()).hexdigest()[:6]


def corrections_in(document, reading):
    for start, what, to_all_alike in reading.corrections:
        line = next(line.number for line in document.lines if line.text.startswith(start))
        kind = {"kind": what} if what == "outdent" else {"kind": "role", "role": what}
        yield {"line": line, "to_all_alike": to_all_alike, **kind}


@pytest.mark.parametrize("name", READINGS)
def test_the_drawn_entries_are_proposed_as_they_were_read(shared, name):
    document, reading = real_document(shared, name), READINGS[name]
    entries = propose(document, None, list(corrections_in(document, reading))).entries
    proposed = {
        checksum(cells_of(document, entry), "" if entry.parent is None else document.lines[entry.parent].text)
        for entry in entries
    }
    assert len(reading.corrections) <= 5
    assert sum(drawn in proposed for drawn in reading.checksums.split()) >= reading.right
