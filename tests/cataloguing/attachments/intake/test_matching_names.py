import re
import unicodedata

import pytest
from lxml import etree

from cataloguing.attachments.intake.matching import match_names
from cataloguing.attachments.intake.shelfmarks import Marked, Shelfmarks
from tests.installation import ROOT

LETTERS = ["NL 1/1", "NL 1/2", "NL 1/10", "NL 1/2a", "NL 1/23"]
NESTED = ["NL 1/2", "NL 1/2/1", "NL 1/2/2", "NL 1/2/3", "NL 1/2/4", "NL 1/5"]


def matched(names, marks, collection="NL 1", *, is_one_page=True):
    """For each name its shelfmark, or the doubt and the candidates."""
    marks = [collection, *marks]
    units = [Marked(pk, mark, "item" if pk > 1 else "collection") for pk, mark in enumerate(marks, 1)]
    matches = match_names([(name, is_one_page) for name in names], Shelfmarks(units, collection))
    found = [(match.doubt, *(marks[pk - 1] for pk in match.pages)) for match in matches]
    return [one if one[0] else (one[1:] or [None])[0] for one in found]


@pytest.mark.parametrize(
    "name",
    [
        *("NL 1_2.tif", "NL_1_2_001.tif", "nl-1-2.TIF", "NL1.2", "NL001_0002_0017.jpeg", "NL 1,2 (3).jpg"),
        *("NL 1:2 S. 4.png", "NL 1_2r.tif", "NL 1_2_12v.tif", "NL 1_2 Umschlag.tif", "Scan_NL_1_2_1.tif"),
        *("NL 1_2_1921-04-03.tif", "NL 1∕2.tif", "ＮＬ １／２.tif", "NL 1\\2.tif", "2.pdf", "02_001.tif"),
        *("NL 1/2/001.tif", "Scans/NL 1_2/0010.tif", "NL 1_2/Master/IMG_0001.tif", "NL 1/NL 1_2/NL 1_2_1.tif"),
        *("NL 1/Scans/2_001.tif", "NL 1_10/NL 1_2_1.tif", "Lieferung 7/2/1.tif"),
    ],
)
def test_spellings_of_one_shelfmark(name):
    assert matched([name], LETTERS) == ["NL 1/2"]


@pytest.mark.parametrize(
    ("name", "result"),
    [
        ("NL 1_10_1.tif", "NL 1/10"),
        ("NL 1_23.tif", "NL 1/23"),
        ("NL 1_2a_1.tif", "NL 1/2a"),
        ("NL 1_2 A.tif", "NL 1/2a"),
        ("NL 1.pdf", "NL 1"),
        ("NL 12_3.tif", ("similar", "NL 1/23")),
        ("NL 1_2b.tif", ("similar", "NL 1/2")),
        ("NL 1_10_7_001.tif", ("similar", "NL 1/10")),
        ("2 Tage in Wien.jpg", ("similar", "NL 1/2")),
        ("NL 7/2_001.tif", ("similar", "NL 1/2")),
        ("NL 1_1 und NL 1_2.tif", ("several", "NL 1/1", "NL 1/2")),
        ("1/2_001.tif", ("several", "NL 1/1", "NL 1/2")),
        ("NL 1_99.tif", ("unknown",)),
        ("NL 1_2/NL 1_99_1.tif", ("unknown",)),
        ("NL 1_99/2.tif", ("unknown",)),
        ("NL 1 2026/2_001.tif", "NL 1/2"),
        ("NL 7_2.tif", None),
        ("NL 1/IMG_0002.tif", None),
        ("Urlaub 2.jpg", None),
        ("---.tif", None),
    ],
)
def test_what_is_not_that_shelfmark(name, result):
    assert matched([name], LETTERS) == [result]


@pytest.mark.parametrize("spelling", ["Müßig", "Muessig", "MUSSIG", unicodedata.normalize("NFD", "Müßig")])
def test_umlauts(spelling):
    assert matched([f"Nachl_{spelling}_3_1.tif"], ["Nachl. Müßig 3"], "Nachl. Müßig") == ["Nachl. Müßig 3"]


def test_shelfmarks_that_fold_alike_are_told_apart_by_their_letters():
    assert matched(["A-BoeC-1.tif", "a_boc_1.tif"], ["A-BoeC-001", "A-BoC-001"], "A") == ["A-BoeC-001", "A-BoC-001"]


def test_the_collections_shelfmark_may_be_added():
    assert matched(["NL_Koch_7-132_1.tif", "7.132.tif"], ["7.132", "5"], "NL Koch") == ["7.132", "7.132"]


def test_a_shared_shelfmark_is_a_doubt():
    assert matched(["NL 1_2.tif"], ["NL 1/2", "NL 1,2"]) == [("shared", "NL 1/2", "NL 1,2")]


def test_a_scanners_numbers_are_not_taken_for_shelfmarks():
    assert matched(["0001.tif", "0002.tif"], LETTERS) == [("counter", "NL 1/1"), ("counter", "NL 1/2")]
    assert matched(["NL 1/0001.tif"], LETTERS) == [("counter", "NL 1/1")]
    assert matched([f"NL 1_{n:04}.tif" for n in range(1, 9)], LETTERS)[1:3] == [("counter", "NL 1/2"), ("unknown",)]
    assert matched(["0002.tif", "0010.tif"], LETTERS) == ["NL 1/2", "NL 1/10"]


class TestPageOrUnit:
    def test_without_evidence_it_is_a_doubt(self):
        assert matched(["NL 1_2_3.tif"], NESTED) == [("page_or_unit", "NL 1/2", "NL 1/2/3")]
        assert matched(["NL 1_2_3v.tif"], NESTED) == [("page_or_unit", "NL 1/2", "NL 1/2/3")]
        assert [one[0] for one in matched(["NL 1_2_1.tif", "NL 1_2_2.tif"], NESTED)] == ["page_or_unit"] * 2

    def test_a_further_number_is_the_page(self):
        assert matched(["NL 1_2_3_001.tif"], NESTED) == ["NL 1/2/3"]

    def test_a_file_of_many_pages_is_no_page(self):
        assert matched(["NL 1_2_3.pdf"], NESTED, is_one_page=False) == ["NL 1/2/3"]

    @pytest.mark.parametrize("name", ["NL 1-2_3.tif", "NL 1_2/003.tif", "NL 1_2_S3.tif"])
    def test_a_number_that_is_set_off_is_a_page(self, name):
        assert matched([name], NESTED) == ["NL 1/2"]

    def test_a_long_count_is_pages(self):
        assert set(matched([f"NL 1_2_{n}.tif" for n in range(1, 13)], NESTED)) == {"NL 1/2"}

    @pytest.mark.parametrize("numbers", [(1, 2, 3, 4), (2, 4)])
    def test_numbers_that_are_all_the_units_or_have_gaps_are_units(self, numbers):
        assert matched([f"NL 1_2_{n}.tif" for n in numbers], NESTED) == [f"NL 1/2/{n}" for n in numbers]

    def test_evidence_both_ways_is_a_doubt(self):
        assert {one[0] for one in matched([f"NL 1_2/{n}.tif" for n in (1, 2, 3, 4)], NESTED)} == {"page_or_unit"}

    def test_a_number_beside_those_of_units_may_be_one_that_is_missing(self):
        assert matched(["NL 1_2_7.tif"], NESTED) == [("similar", "NL 1/2")]


@pytest.mark.parametrize(
    "sample",
    [
        *("kalliope/ead_DE-1a_997.xml", "kalliope/ead_DE-2322_10285.xml", "kalliope/ead_DE-1_5364-excerpt.xml"),
        *("foreign/iisg-marx-engels.xml", "foreign/bundesarchiv-apeead-RH26-18.xml", "ddb/hu-berlin-nachlass-koch.xml"),
    ],
)
@pytest.mark.parametrize("gap", ["_", "-"])
def test_real_shelfmarks_find_their_own_unit_and_no_other(shared, sample, gap):
    tree = etree.parse(shared / "samples/ead" / sample, etree.XMLParser(resolve_entities=False))
    first, *marks = dict.fromkeys(" ".join("".join(one.itertext()).split()) for one in tree.iter("{*}unitid"))
    marks = [mark for mark in marks if mark.strip("-")]
    results = matched([re.sub(r"\W+", gap, mark) + "_0001.tif" for mark in marks], marks, first)
    assert [(mark, result) for mark, result in zip(marks, results, strict=True) if mark not in (result or ())] == []
    assert sum(isinstance(result, str) for result in results) >= 0.9 * len(marks)


def test_the_examples_in_the_docs():
    page = (ROOT / "docs/formats/file-names.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (`.*`) \| (.*) \|$", page.partition("## A page or a unit")[0], re.MULTILINE)
    assert len(rows) > 4
    for names, said in rows:
        for name in re.findall("`(.*?)`", names)[: 1 if " and " in names else None]:
            (result,) = matched([name], ["NL 1/1", "NL 1/2", "NL 1/10"])
            is_doubt = isinstance(result, tuple) and len(result) > 1
            assert (is_doubt, result == "NL 1/2") == (said.startswith("in doubt"), said == "`NL 1/2`"), name
