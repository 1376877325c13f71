"""The figures of docs/formats/documents.md."""

import pytest

from tests.documents.lists import LISTS, made_list
from tests.documents.outlines import said
from tests.documents.real_keys import real_document, score_real
from tests.documents.scoring import score


@pytest.mark.parametrize("name", LISTS)
def test_a_made_list_needs_no_correction(shared, name):
    result = score(made_list(shared, name, entries=250))
    assert result.share >= 0.95, result.misses_as_text()


@pytest.mark.parametrize(
    ("name", "least"),
    [("de-bev-aeltere-serie.pdf", 0.95), ("de-bev-aeltere-serie.txt", 0.95), ("nl-gezantschappen.docx", 0.9)],
)
def test_a_real_list_needs_no_correction(shared, name, least):
    result = score_real(shared, name)
    assert result.share >= least, result.misses_as_text()


def test_a_heading_of_the_wrong_level_takes_two_corrections(shared):
    lines = {line.text: line.number for line in real_document(shared, "fr-monuments.odt").lines}
    corrections = [
        said("indent", lines["Hôpital de la Salpêtrière"]),
        said("outdent", lines["Hôtel de Croisilles"], to_all_alike=True),
    ]
    result = score_real(shared, "fr-monuments.odt", corrections)
    assert result.share >= 0.9, result.misses_as_text()
