import pytest

from core.errors import Forbidden
from exports.models.imports import SavedMapping
from exports.operations.save_mapping import save_mapping

pytestmark = pytest.mark.database


def test_a_mapping_replaces_the_one_of_its_name(archivist, institution):
    save_mapping("Hausliste", {"Preis": "#note"}, institution.pk, by=archivist)
    save_mapping("Hausliste", {"Preis": "#drop"}, institution.pk, by=archivist)
    assert SavedMapping.objects.get().targets == {"preis": "#drop"}


def test_a_reader_saves_none(make_user, institution):
    with pytest.raises(Forbidden):
        save_mapping("Hausliste", {}, institution.pk, by=make_user("reader"))
    assert not SavedMapping.objects.exists()
