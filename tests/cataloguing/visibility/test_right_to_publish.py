"""Whoever may not publish may not withdraw either, so that each can undo what they have saved."""

import pytest

from authority.operations.edit_record import edit_record
from cataloguing.operations.edit_unit import edit_unit
from core.errors import Forbidden
from core.history.undo import undo
from core.models import ChangeSet
from tests.makers import described, make_record, make_unit


def test_a_trainee_does_not_withdraw_a_record_or_its_statements(make_user):
    trainee, erna = make_user("trainee"), make_record("Muster, Erna", dates="1900-1980")
    with pytest.raises(Forbidden):
        edit_record(erna, {}, by=trainee, is_publishable=False)
    with pytest.raises(Forbidden):
        edit_record(erna, {"existence": [{"text": "1900-1980", "internal": True}]}, by=trainee)


@pytest.mark.parametrize("closure", [[], [{"until": "2000"}], [{"until": "2060"}], [{"until": "2050", "hides": True}]])
def test_a_trainee_does_not_change_a_closure_in_force(make_user, collection, closure):
    trainee, file = make_user("trainee"), make_unit(collection, "Akte", closure=[{"until": "2050"}])
    with pytest.raises(Forbidden):
        edit_unit(file, {"closure": closure}, by=trainee)
    edit_unit(file, described("Personalakte"), by=trainee)
    undo(ChangeSet.objects.first(), by=trainee)


def test_nobody_acts_without_saying_who(collection):
    with pytest.raises(Forbidden):
        edit_unit(collection, described("Umbenannt"), by=None)
