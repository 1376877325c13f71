import pytest

from cataloguing.models.accessions import Accession
from cataloguing.operations.edit_accessions import save_accession
from core.accounts.rights import SYSTEM


@pytest.fixture
def make_accession(institution):
    def make(new_contact="", **values):
        values = {"content": "Briefe", **values}
        return save_accession(Accession(institution=institution), values, by=SYSTEM, new_contact=new_contact)

    return make
