"""A request that comes again with its key acts once."""

import re
from datetime import timedelta

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from cataloguing.models import Unit
from core.models import Receipt
from core.web.repeats import remove_old_receipts
from portal.models import ApiToken
from tests.forms import PageForm
from tests.makers import titles_in

pytestmark = pytest.mark.database

SCRIPTED = {"HX-Request": "true", "HX-Target": "workspace", "Idempotency-Key": "one"}


@pytest.fixture
def send(archivist_client, collection):
    address = reverse("cataloguing:new_letter", args=[collection.pk])
    form = PageForm(archivist_client.get(address))

    def send(title="Brief", date="1921", client=archivist_client):
        return form.type("title", title).type("dates", date).send(client, address, SCRIPTED, next=1)

    return send


def test_the_repetition_gets_the_first_answer(send, collection):
    first, second = send(), send()
    assert titles_in(collection) == ["Brief"]
    assert (second.status_code, second.content) == (200, first.content)
    assert second["Konvolut-Saved"] == first["Konvolut-Saved"]


def test_other_content_under_a_used_key_is_refused(send, collection):
    send()
    again = send("Karte")
    assert (again.status_code, titles_in(collection)) == (409, ["Brief"])


def test_a_refusal_does_not_use_the_key_up(send, collection):
    assert send(date="31.2.1921").status_code == 422
    assert send().status_code == 200
    assert titles_in(collection) == ["Brief"]


def test_keys_and_receipts_belong_to_one_account(send, archivist_client, make_user, collection):
    colleague, question = Client(), reverse("core:receipt", query={"key": "one"})
    colleague.force_login(make_user("archivist", "kollegin"))
    saved = send()["Konvolut-Saved"]
    assert archivist_client.get(question).json() == {"saved": saved}
    assert colleague.get(question).json() == {"saved": None}
    send("Karte", client=colleague)
    assert titles_in(collection) == ["Brief", "Karte"]


def test_a_failure_after_the_commit_does_not_let_it_act_again(send, archivist_client, collection, monkeypatch):
    archivist_client.raise_request_exception = False
    with monkeypatch.context() as patch:
        patch.setattr("cataloguing.editor.views.adding.after_saving", lambda *_: 1 / 0)
        assert send().status_code == 500
    again = send()
    assert (again.status_code, titles_in(collection)) == (409, ["Brief"])
    assert "Verlauf" in again.text


def test_an_old_receipt_outlasts_its_answer(send):
    send()
    Receipt.objects.update(at=timezone.now() - timedelta(days=2))
    remove_old_receipts()
    assert (send().status_code, Unit.objects.filter(title="Brief").count()) == (409, 1)
    Receipt.objects.update(at=timezone.now() - timedelta(days=91))
    remove_old_receipts()
    assert not Receipt.objects.exists()


def test_reloading_the_token_page_makes_no_second_token_and_keeps_no_secret(archivist_client):
    sent = {"name": "Skript", "request_key": "one"}
    assert re.search(r"kv_[\w-]{20}", archivist_client.post("/konto/api/", sent).text)
    again = archivist_client.post("/konto/api/", sent, follow=True)
    assert not re.search(r"kv_[\w-]{20}", again.text)
    assert "kein zweites Mal" in again.text
    assert (ApiToken.objects.count(), Receipt.objects.get().body) == (1, None)
