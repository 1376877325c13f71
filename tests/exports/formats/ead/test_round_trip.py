"""Made finding aids, in and out again, judged by the checkers."""

import re

import pytest
from lxml import etree

from core.db.projections import find_damage
from tests.exports.finding_aids import Drawn


def test_a_made_file_is_delivered_without_its_internal_parts(ead, passes, tool):
    source = ead.file(tool("make-ead", 250).stdout)
    (collection,) = ead.load(source)
    delivery, full = ead.export(collection), ead.export(collection, "full")
    passes("check-ead", delivery, "--strict")
    passes("ead-diff", source, delivery, "--public")
    passes("check-ead", full, "--profile", "ead")
    passes("ead-diff", source, full)
    assert b"Geheim" not in delivery.read_bytes()
    assert find_damage() == []


def test_the_number_of_queries_does_not_grow_with_the_units(ead, tool, django_assert_max_num_queries):
    source = ead.file(tool("make-ead", 600).stdout)
    with django_assert_max_num_queries(150):
        (collection,) = ead.load(source)
    with django_assert_max_num_queries(30):
        ead.export(collection)


@pytest.mark.parametrize("seed", range(6))
def test_any_nesting_keeps_its_words_and_its_secrets(ead, passes, shared, seed):
    content = Drawn(etree.parse(shared / "schemas/ead2002/ead-2021.xsd").getroot(), seed).content
    beside_heads = "//text()[not(ancestor::*[local-name()='head' or local-name()='repository'])]"
    said = set(re.findall(r"(?:Wort|Geheim)\d+x", " ".join(etree.fromstring(content).xpath(beside_heads))))
    for _trip in range(2):
        with ead.empty_home():
            (collection,) = ead.load(content)
            delivery, content = ead.export(collection), ead.export(collection, "full").read_bytes()
        passes("check-ead", delivery, "--strict")
        assert b"Geheim" not in delivery.read_bytes()
        text = re.sub(r"</?emph[^>]*>", "", content.decode())
        assert said - set(re.findall(r"(?:Wort|Geheim)\d+x", text)) == set()
