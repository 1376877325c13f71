import errno
import re

import pytest
from django.db import connection
from django.test import Client

from authority.operations.relate_records import add_relation
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection
from core.accounts.rights import SYSTEM
from core.models import ChangeSet, Institution, Site
from core.operations.accounts import set_password
from portal.interfaces.api.tokens import issue_token
from portal.models import ApiToken
from tests.makers import described, link, make_record, make_unit, titles_in

pytestmark = pytest.mark.database


def caller(secret=None):
    client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {secret}"} if secret else {})
    return lambda method, path, **body: getattr(client, method)(f"/api/v1{path}", body, content_type="application/json")


@pytest.fixture
def call(archivist):
    return caller(issue_token("Test", by=archivist))


def test_a_visitor_reads_only_what_is_public(collection, call):
    hidden = make_record("Geheim, Gerd", is_publishable=False)
    notes = [{"text": "offen"}, {"text": "Geheimnotiz", "internal": True}]
    letter = make_unit(collection, "Brief", notes=notes, actors=[link(hidden, "Verfasser")])
    secret = make_unit(collection, "Geheimer Brief", audience="internal")
    paths = ["/collections", "/units", f"/units/{letter.identifier}", f"/units/{collection.identifier}/children"]
    for path in [*paths, "/records", "/", "/elements", "/openapi.json"]:
        reply = caller()("get", path)
        assert reply.status_code == 200
        assert b"Geheim" not in reply.content
    for path in (f"/units/{secret.identifier}", f"/records/{hidden.identifier}"):
        assert (caller()("get", path).status_code, call("get", path).status_code) == (404, 200)
    assert [ask("get", "/units", q="brief").json()["count"] for ask in (caller(), call)] == [1, 2]


def test_a_new_record_is_public_at_once_unless_it_is_to_wait_for_a_public_unit(collection, call):
    plain, waiting = (
        call("post", "/records", kind="person", description=described(name=name), **fields).json()["id"]
        for name, fields in [("Offen, Olga", {}), ("Geheim, Gerd", {"is_incidental": True})]
    )
    assert caller()("get", f"/records/{plain}").status_code == 200
    for link_parts, status in [({"internal": True}, 404), ({}, 200)]:
        call("patch", f"/units/{collection.identifier}", description={"actors": [{"record": waiting, **link_parts}]})
        assert caller()("get", f"/records/{waiting}").status_code == status


def test_writing_goes_through_the_operations(collection, call, archivist):
    person = call("post", "/records", kind="person", description=described(name="Kubin, Alfred"), gnd_id="118567365")
    typed = described("Brief", dates="3.4.1921", actors=[{"record": "118567365", "roles": ["Verfasser"]}])
    file = call("post", f"/units/{collection.identifier}/children", level="file", description=described("Mappe")).json()
    letter = call("post", f"/units/{collection.identifier}/children", level="item", description=typed).json()
    assert letter["description"]["dates"] == [{"text": "3.4.1921", "normal": "1921-04-03"}]
    assert letter["description"]["actors"][0]["record"] == person.json()["id"]
    assert ChangeSet.objects.first().user == archivist

    path = f"/units/{letter['id']}"
    assert call("patch", path, description=letter["description"]).json() == letter
    assert call("patch", path, description=described("Karte"), version=1).json()["version"] == 2
    assert call("patch", path, description=described("Alt"), version=1).status_code == 409
    moved = call("post", f"{path}/move", parent=file["id"]).json()
    assert (moved["parent"], moved["warnings"]) == (file["id"], [])
    call("patch", f"/units/{file['id']}", audience="internal")
    assert "öffentlich" in call("post", f"{path}/move", parent=collection.identifier).json()["warnings"][0]
    call("post", f"{path}/move", parent=file["id"])
    assert call("delete", f"/units/{file['id']}").status_code == 204
    assert titles_in(collection) == []


@pytest.mark.parametrize(
    ("description", "part"),
    [
        (described(dates="1960-1931"), "text"),
        ({"dates": [{"text": {"a": 1}}]}, "text"),
        ({"dates": [{"tekst": "1920"}]}, "text"),
        ({"farbe": []}, ""),
        ({"actors": [{"record": 1}]}, "record"),
        ({"digital_copies": [{"url": "javascript:alert(1)"}]}, "url"),
        ({"unmapped": [{"text": "x", "origin": {"xml": "<a/>"}}]}, "text"),
        ({"notes": [{"text": "x", "origin": {"head": 1}}]}, "text"),
    ],
)
def test_bad_input_is_refused_with_its_place(collection, call, description, part):
    reply = call("patch", f"/units/{collection.identifier}", description=description)
    (problem,) = reply.json()["problems"]
    assert (reply.status_code, problem["element"], problem["part"]) == (422, *description, part)


def test_a_malformed_request_is_refused_in_the_same_shape_as_any_other(collection, call):
    replies = {
        "limit: ": call("get", "/units", limit=900),
        "level: ": call("patch", f"/units/{collection.identifier}", level="Akte"),
        "„role“ ": call("get", "/units", role="Adressat"),
    }
    for start, reply in replies.items():
        assert (reply.status_code, reply.json()["detail"][:7], reply.json()["problems"]) == (422, start, [])


def test_a_unit_names_its_institution_apart_from_another_holder(institution, call):
    description = described("Depositum", holder=[{"text": "Stadtarchiv", "isil": "DE-2"}])
    shown = call("post", "/collections", institution=institution.isil.lower(), description=description).json()
    assert (shown["institution"], shown["holder"]) == (institution.isil, "DE-2")


def test_rights_are_those_of_the_account(collection, call, make_user):
    foreign = add_collection(Institution.objects.create(isil="DE-2", name="Fremd"), described("Fremd"), by=SYSTEM)
    path, trainee = f"/units/{collection.identifier}", caller(issue_token("Test", by=make_user("trainee")))
    assert caller()("delete", path).status_code == caller("kv_falsch")("get", path).status_code == 401
    assert trainee("delete", path).status_code == trainee("patch", path, audience="internal").status_code == 403
    assert call("patch", f"/units/{foreign.identifier}", audience="external").status_code == 404
    assert call("post", "/collections", institution="DE-2", description={}).status_code == 403
    assert Unit.objects.count() == 2


def test_a_token_is_shown_once_stored_hashed_and_revocable(archivist_client, collection):
    Site.objects.create(pk=1, is_public=False)
    secret = re.search(r"kv_[\w-]+", archivist_client.post("/konto/api/", {"name": "Skript"}).content.decode())[0]
    assert secret not in archivist_client.get("/konto/api/").content.decode() + str(list(ApiToken.objects.values()))
    assert caller(secret)("get", "/collections").json()["count"] == 1
    archivist_client.post(f"/konto/api/{ApiToken.objects.get().pk}/widerrufen/")
    assert caller(secret)("get", "/collections").status_code == 401


def test_the_documentation_loads_nothing_from_other_hosts(client, db):
    addresses = re.findall(r'(?:src|href)="([^"]+)"', client.get("/api/v1/docs").content.decode())
    assert any("swagger" in address for address in addresses)
    assert all(address.startswith("/static/") for address in addresses)


def test_a_password_set_by_someone_else_revokes_the_tokens_of_the_account(archivist, call):
    set_password(archivist, "selbst gewählte Worte", by=archivist)
    assert call("get", "/collections").status_code == 200
    set_password(archivist, "neu vergebene Worte", by=SYSTEM)
    assert call("get", "/collections").status_code == 401


def test_failures_outside_an_operation_are_json_too(call, collection, settings):
    def fill_the_disk(execute, sql, *arguments):
        if sql.startswith("INSERT"):
            raise OSError(errno.ENOSPC, "No space left on device")
        return execute(sql, *arguments)

    with connection.execute_wrapper(fill_the_disk):
        full = call("post", "/collections", institution=collection.institution.isil, description=described("Nachlass"))
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 1000
    large = call("post", "/collections", description=described("Nachlass " * 200))
    unknown = call("get", "/nothing")
    assert [reply.status_code for reply in (full, large, unknown)] == [503, 400, 404]
    assert "voll" in full.json()["detail"]
    assert "zu groß" in large.json()["detail"]
    assert "Adresse" in unknown.json()["detail"]


def test_a_rejected_term_is_linked_with_a_hint_at_the_preferred_one(collection, call):
    theatre, rejected = make_record("Theater", "subject"), make_record("Bühnenkunst", "subject")
    add_relation(rejected, "see", theatre, by=SYSTEM)
    path = f"/units/{collection.identifier}"
    reply = call("patch", path, description={"subjects": [{"record": rejected.identifier}]}).json()
    assert reply["description"]["subjects"][0]["heading"] == "Bühnenkunst"
    assert reply["warnings"] == [f"Der Thesaurus verweist von „Bühnenkunst“ auf: Theater ({theatre.identifier})"]
    assert call("patch", path, description={"subjects": [{"record": theatre.identifier}]}).json()["warnings"] == []
