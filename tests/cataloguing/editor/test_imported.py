from io import StringIO

import pytest
from django.core.management import call_command

from cataloguing.models import Unit
from core.models import ChangeSet
from tests.forms import PageForm

pytestmark = pytest.mark.database


def test_saving_an_imported_unit_untouched_changes_nothing(admin_client, shared):
    folder = shared / "samples/ead"
    files = [
        min(folder.glob(f"{kind}/*.xml"), key=lambda f: f.stat().st_size) for kind in ("kalliope", "kalliope-older")
    ]
    call_command("import_ead", *files, stdout=StringIO(), stderr=StringIO())
    shapes = {frozenset(unit.description): unit for unit in Unit.objects.all()}
    before = ChangeSet.objects.count()
    for unit in sorted(shapes.values(), key=lambda unit: -len(unit.description))[:8]:
        address = unit.get_absolute_url()
        assert PageForm(admin_client.get(address)).send(admin_client, address).status_code == 302
    assert ChangeSet.objects.count() == before
