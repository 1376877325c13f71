import lxml.html
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from core.accounts.rights import SYSTEM
from core.errors import Refused
from core.history.undo import undo
from core.models import ChangeSet, Institution, Site, Term
from core.operations.site import change_site
from core.operations.terms import add_term, change_term
from core.vocabularies.lists import VOCABULARIES

pytestmark = pytest.mark.database

PNG = b"\x89PNG\r\n\x1a\n\x00\xff"


@pytest.fixture(autouse=True)
def admin(make_user, client):
    client.force_login(user := make_user("administrator"))
    return user


def save(client, logo=None, **fields):
    upload = {"logo": SimpleUploadedFile("logo.png", logo)} if logo else {}
    return client.post("/verwaltung/katalog/", {"is_public": "on"} | upload | fields)


def test_the_logo_is_kept_served_removed_and_brought_back(client, admin):
    save(client, PNG)
    save(client, name="Katalog")
    response = Client().get("/logo/")
    assert (response.content, response["Content-Type"]) == (PNG, "image/png")
    assert "sandbox" in response["Content-Security-Policy"]
    save(client, name="Katalog", without_logo="on")
    assert client.get("/logo/").status_code == 404
    undo(ChangeSet.objects.first(), by=admin)
    assert client.get("/logo/").content == PNG


@pytest.mark.parametrize(
    "fields",
    [{"logo": b"<html>"}, {"logo": PNG + bytes(600_000)}, {"tile_url": "https://a.example; script-src */{z}/{x}/{y}"}],
)
def test_a_faulty_setting_comes_back_with_the_rest(client, fields):
    response = save(client, imprint="Verantwortlich ist", **fields)
    assert (response.status_code, "Verantwortlich ist" in response.text, Site.current().imprint) == (422, True, "")


def test_what_all_institutions_share_is_closed_to_the_administrator_of_one(client):
    Institution.objects.create(isil="DE-2", name="Anderes")
    assert (save(client).status_code, client.get("/verwaltung/sicherungen/").status_code) == (403, 403)


@pytest.mark.parametrize("name", VOCABULARIES)
def test_a_term_of_every_vocabulary_is_edited_without_losing_its_details(client, name):
    term = Term.objects.filter(vocabulary=name).first()
    url = f"/verwaltung/vokabulare/{name}/{term.pk}/"
    shown = {field.name: field.value() or "" for field in client.get(url).context["form"]}
    assert client.post(url, shown | {"label": "Umbenannt"}).status_code == 302
    saved = Term.objects.get(pk=term.pk)
    assert (saved.german, saved.code, saved.details) == ("Umbenannt", term.code, term.details)


def test_a_term_is_added_once_and_deleted(client):
    fields = {"label": "Pate", "sort": 5, "is_offered": "on"}
    client.post("/verwaltung/vokabulare/roles/neu/", fields)
    term = Term.objects.filter(vocabulary="roles").first()
    assert (term.label, term.is_own) == ("Pate", True)
    assert "steht bereits" in client.post("/verwaltung/vokabulare/roles/neu/", fields | {"label": "pate"}).text
    client.post(f"/verwaltung/vokabulare/roles/{term.pk}/loeschen/")
    assert not Term.objects.filter(label="Pate").exists()


def test_a_relation_role_keeps_its_code(admin):
    term = add_term("relation_roles", by=admin, label="Pate", code="")
    change_term(term, by=admin, label="Patin", code="")
    assert Term.objects.get(label="Patin").code == "Pate"
    with pytest.raises(Refused, match="Code"):
        change_term(term, by=admin, code="godparent")
    with pytest.raises(Refused, match="spouse"):
        add_term("relation_roles", by=admin, label="Gatte", code="spouse")


def as_shown(response):
    (form,) = lxml.html.fromstring(response.text).xpath("//form[.//*[@name='imprint']]")
    return dict(form.form_values())


def test_a_form_opened_earlier_keeps_what_another_has_changed_since(client):
    earlier = as_shown(client.get("/verwaltung/katalog/"))
    change_site(by=SYSTEM, is_public=False, imprint="Zeile 1\nZeile 2")
    assert client.post("/verwaltung/katalog/", earlier | {"name": "Katalog"}).status_code == 302
    site = Site.current()
    assert (site.name, site.is_public, site.imprint) == ("Katalog", False, "Zeile 1\nZeile 2")


def test_two_changes_to_one_setting_show_both_until_saved_again(client):
    earlier = as_shown(client.get("/verwaltung/katalog/"))
    change_site(by=SYSTEM, name="Ihrer")
    refused = client.post("/verwaltung/katalog/", earlier | {"name": "Meiner"})
    assert (refused.status_code, ">Ihrer</p>" in refused.text, Site.current().name) == (422, True, "Ihrer")
    client.post("/verwaltung/katalog/", as_shown(refused))
    assert Site.current().name == "Meiner"
