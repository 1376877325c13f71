import io

import lxml.html
import pytest
from axes.models import AccessAttempt
from django.core.management import CommandError, call_command
from django.test import Client

from core.accounts.rights import SYSTEM
from core.errors import Forbidden, Refused
from core.history.undo import undo
from core.models import Change, ChangeSet, Institution, User
from core.operations.accounts import change_account
from tests.conftest import PASSWORD

pytestmark = pytest.mark.database

NEW = "drei lange wörter"


@pytest.fixture
def admin(make_user, client):
    client.force_login(user := make_user("administrator"))
    return user


@pytest.fixture
def other(db):
    return Institution.objects.create(isil="DE-2", name="Anderes Archiv")


def log_in(name, password, address="127.0.0.1"):
    return Client(REMOTE_ADDR=address).post("/anmelden/", {"username": name, "password": password}).status_code


def typed(institution, **fields):
    usual = {"username": "erna", "password": NEW, "repeated": NEW, "is_active": "on"}
    return usual | {f"role_{institution.pk}": "trainee"} | fields


def test_an_administrator_adds_an_account_but_no_operator(client, admin, institution, other):
    fields = typed(institution, is_superuser="on") | {f"role_{other.pk}": "archivist"}
    assert client.post("/verwaltung/konten/neu/", fields).status_code == 302
    erna = User.objects.get(username="erna")
    assert (erna.roles, erna.is_superuser, log_in("erna", NEW)) == ({institution.pk: "trainee"}, False, 302)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"repeated": "anders"}, "stimmen nicht überein"),
        ({"password": "kurz", "repeated": "kurz"}, "zu kurz"),
        ({"username": "Administrator"}, "ist vergeben"),
        ({"username": "erna muster"}, "ohne Leerzeichen"),
        ({"username": "drei.lange.wörter"}, "zu ähnlich"),
    ],
)
def test_a_faulty_account_comes_back_as_typed(client, admin, institution, fields, message):
    response = client.post("/verwaltung/konten/neu/", typed(institution, last_name="Muster", **fields))
    assert (response.status_code, message in response.text, "Muster" in response.text) == (422, True, True)
    assert User.objects.count() == 1


def test_no_one_takes_over_an_account_with_more_rights(admin, archivist, institution, other):
    change_account(archivist, by=SYSTEM, roles={other.pk: "administrator"})
    for attempt in ({"password": NEW}, {"is_active": False}, {"roles": {other.pk: ""}}, {"is_superuser": True}):
        with pytest.raises(Forbidden):
            change_account(archivist, by=admin, **{"roles": {}} | attempt)
    changed = change_account(archivist, by=admin, roles={institution.pk: "reader"})
    assert changed.roles == {institution.pk: "reader", other.pk: "administrator"}
    assert changed.check_password(PASSWORD)


def test_an_administrator_cannot_lock_themselves_out(admin, institution):
    for attempt in ({"roles": {}, "is_active": False}, {"roles": {institution.pk: "reader"}}):
        with pytest.raises(Refused, match="nicht selbst"):
            change_account(admin, by=admin, **attempt)


def test_undo_restores_the_role_and_history_holds_no_password(admin, archivist, institution):
    changed = change_account(archivist, by=admin, roles={institution.pk: "reader"}, password=NEW)
    assert Change.objects.get().after == {f"role:{institution.pk}": "reader"}
    undo(ChangeSet.objects.first(), by=admin)
    restored = User.objects.get(pk=archivist.pk)
    assert (restored.roles, restored.password) == ({institution.pk: "archivist"}, changed.password)


def test_changing_the_password_needs_the_old_one_and_ends_other_logins(client, admin):
    (elsewhere := Client()).force_login(admin)
    fields = {"password": NEW, "repeated": NEW}
    assert client.post("/passwort/", fields | {"present": "falsch"}).status_code == 422
    assert client.post("/passwort/", fields | {"present": PASSWORD}).status_code == 302
    assert [browser.get("/auftraege/").status_code for browser in (client, elsewhere)] == [200, 302]


def test_failed_logins_lock_that_name_at_that_address_until_a_reset(archivist, make_user, monkeypatch):
    make_user("reader")
    assert [log_in("archivist", "falsch") for _attempt in range(5)] == [200] * 4 + [429]
    assert log_in("archivist", PASSWORD) == 429
    assert (log_in("reader", PASSWORD), log_in("archivist", PASSWORD, "127.0.0.2")) == (302, 302)
    monkeypatch.setattr("sys.stdin", io.StringIO(NEW + "\n"))
    call_command("set_password", "archivist")
    assert log_in("archivist", NEW) == 302


def test_a_password_typed_as_the_name_is_not_stored(archivist):

    log_in(PASSWORD, PASSWORD)
    assert PASSWORD not in str(AccessAttempt.objects.values().get())


def test_the_command_names_the_accounts_that_exist(archivist):
    with pytest.raises(CommandError, match="Vorhanden sind: archivist"):
        call_command("set_password", "niemand")


def test_a_form_opened_earlier_does_not_unlock_an_account(client, admin, make_user):
    url = f"/verwaltung/konten/{(user := make_user('trainee')).pk}/"
    (form,) = lxml.html.fromstring(client.get(url).text).xpath("//form[.//*[@name='is_active']]")
    change_account(user, by=admin, roles={}, is_active=False)
    assert client.post(url, {n: v or "" for n, v in form.form_values()} | {"first_name": "Erna"}).status_code == 302
    user.refresh_from_db()
    assert (user.first_name, user.is_active) == ("Erna", False)
