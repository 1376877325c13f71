import pytest
from django.core.management import CommandError, call_command
from lxml import etree

from core.accounts.rights import SYSTEM
from core.administration.isil import SECTORS, STATES, valid_isil
from core.errors import Forbidden
from core.history.undo import undo
from core.models import ChangeSet, Institution, User
from core.operations.institutions import ensure_institution

pytestmark = pytest.mark.database


def test_the_command_makes_and_then_changes_only_what_is_given(db):
    call_command("set_institution", "de-1a", name="Archiv\x0b& Co", state="thueringen", sector="kommunale archive")
    call_command("set_institution", "DE-1A", email="post@example.org")
    assert Institution.objects.values_list("isil", "state", "sector", "email").get() == (
        "DE-1a",
        "Thüringen",
        "Kommunale Archive",
        "post@example.org",
    )
    assert "\x0b" not in Institution.objects.get().name
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert Institution.objects.get().email == ""


@pytest.mark.parametrize(
    ("isil", "options", "message"),
    [
        ("hu", {}, "kein ISIL"),
        ("DE-1a", {"state": "Tirol"}, "Baden-Württemberg; Bayern"),
        ("DE-1a", {"sector": "Archive"}, "Staatliche Archive; Kommunale"),
        ("DE-1a", {"email": "post"}, "E-Mail-Adresse"),
        ("DE-1a", {"url": "javascript:alert(1)"}, "Website"),
        ("DE-1a", {"name": " "}, "Name"),
    ],
)
def test_the_command_refuses_with_the_cause(db, isil, options, message):
    with pytest.raises(CommandError, match=message):
        call_command("set_institution", isil, **options)
    assert not Institution.objects.exists()


def test_isils():
    typed = [" de – Mb112", "CH-000015-0", "ZDB-1/a:b", "QQ-1", "DE-123456789012", "DE-Mü1", "1"]
    assert list(map(valid_isil, typed)) == ["DE-Mb112", "CH-000015-0", "ZDB-1/a:b", "", "", "", ""]


def test_sectors_and_states_are_spelt_as_in_the_ddbs_schemas(shared):
    schemas = (shared / "schemas/ead-ddb").rglob("*.xsd")
    listed = {value for path in schemas for value in etree.parse(path).xpath("//*[local-name()='enumeration']/@value")}
    assert {*SECTORS, *STATES.values()} <= listed


def test_an_import_finds_a_known_holder_but_an_archivist_adds_none(archivist, institution):
    assert ensure_institution(institution.isil.lower(), "Anderer Name", archivist) == institution
    with pytest.raises(Forbidden):
        ensure_institution("DE-2", "Neu", archivist)
    assert ensure_institution("DE-2", "", SYSTEM).name == "DE-2"


def test_an_administrator_edits_only_their_own(client, make_user, institution):
    other = Institution.objects.create(isil="DE-2", name="Anderes")
    client.force_login(make_user("administrator"))
    fields = {"isil": institution.isil, "name": "Neu", "url": "example.org", "state": "Hessen"}
    assert client.post(f"/verwaltung/einrichtungen/{other.pk}/", fields).status_code == 404
    assert (
        "gehört bereits" in client.post(f"/verwaltung/einrichtungen/{institution.pk}/", fields | {"isil": "de-2"}).text
    )
    client.post(f"/verwaltung/einrichtungen/{institution.pk}/", fields)
    institution.refresh_from_db()
    assert (institution.name, institution.url, institution.state) == ("Neu", "https://example.org", "Hessen")


def test_only_an_empty_institution_is_deleted(client, collection):
    empty = Institution.objects.create(isil="DE-2", name="Leer")
    client.force_login(User.objects.create_superuser("root"))
    assert client.post(f"/verwaltung/einrichtungen/{collection.institution_id}/loeschen/").status_code == 422
    client.post(f"/verwaltung/einrichtungen/{empty.pk}/loeschen/")
    assert Institution.objects.get() == collection.institution


@pytest.mark.parametrize(
    ("back", "goal"), [("/lieferungen/", "/lieferungen/"), ("//example.org/", "/verwaltung/einrichtungen/")]
)
def test_saving_leads_back_to_the_page_that_asked_for_a_setting(client, make_user, institution, back, goal):
    client.force_login(make_user("administrator"))
    url = f"/verwaltung/einrichtungen/{institution.pk}/?zurueck={back}"
    assert client.post(url, {"isil": institution.isil, "name": "Archiv"})["Location"] == goal
