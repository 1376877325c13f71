import pytest
from django.test import Client
from django.urls import reverse

from core.accounts.rights import SYSTEM
from core.history.undo import undo
from core.models import ChangeSet, User
from core.operations.accounts import change_account
from portal.interfaces.api.tokens import issue_token, user_of

pytestmark = pytest.mark.database


def access_of(user):
    browser, secret = Client(), issue_token("Skript", by=user)
    browser.force_login(user)
    return lambda: (browser.get(reverse("cataloguing:collections")).status_code == 200, user_of(secret) == user)


@pytest.mark.parametrize("way_back", ["form", "undo"])
def test_disabling_an_account_ends_its_sessions_and_tokens_for_good(archivist, make_user, way_back):
    own, colleagues = access_of(archivist), access_of(make_user("reader"))
    change_account(archivist, by=SYSTEM, roles={}, first_name="Anna")
    assert own() == (True, True)
    change_account(archivist, by=SYSTEM, roles={}, is_active=False)
    if way_back == "form":
        change_account(archivist, by=SYSTEM, roles={}, is_active=True)
    else:
        undo(ChangeSet.objects.first(), by=SYSTEM)
    assert (own(), colleagues(), access_of(archivist)()) == ((False, False), (True, True), (True, True))


def test_an_account_that_an_earlier_release_disabled_comes_back_without_them(archivist):
    own = access_of(archivist)
    User.objects.filter(pk=archivist.pk).update(is_active=False)
    change_account(archivist, by=SYSTEM, roles={}, is_active=True)
    assert own() == (False, False)
