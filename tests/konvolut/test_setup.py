import pytest

from core.models import Institution, User
from konvolut.first_run import setup_code

PASSWORD = "drei lange wörter"
TYPED = {"isil": "de-1a", "name": "Mein Archiv", "username": "erna", "password": PASSWORD, "repeated": PASSWORD}
LOCAL = {"HTTP_HOST": "127.0.0.1:8000"}
pytestmark = [pytest.mark.database, pytest.mark.django_db]


def test_the_first_visit_makes_the_institution_and_its_operator_once(client):
    assert client.get("/", follow=True, **LOCAL).redirect_chain[-1][0] == "/einrichten/"
    client.post("/einrichten/", TYPED, **LOCAL)
    erna, institution = User.objects.get(), Institution.objects.get()
    assert (erna.is_superuser, erna.roles, institution.isil) == (True, {institution.pk: "administrator"}, "DE-1a")
    assert client.get("/verwaltung/konten/").status_code == 200
    client.logout()
    client.post("/einrichten/", TYPED | {"username": "zweite"}, **LOCAL)
    assert User.objects.count() == 1
    assert client.post("/einrichten/isil/", TYPED, **LOCAL).status_code == 403


@pytest.mark.parametrize(
    ("origin", "public_url"),
    [
        ({"REMOTE_ADDR": "192.0.2.7"}, ""),
        ({"HTTP_X_FORWARDED_FOR": "127.0.0.1"}, ""),
        ({"HTTP_FORWARDED": "for=192.0.2.7"}, ""),
        ({"SERVER_PROTOCOL": "HTTP/1.0"}, ""),
        ({"HTTP_HOST": "testserver"}, ""),
        ({}, "https://archiv.example.org"),
    ],
)
def test_from_elsewhere_or_through_a_proxy_it_takes_the_code(client, settings, origin, public_url):
    settings.KONVOLUT_URL = public_url
    for code in ("", "1234-ä"):
        response = client.post("/einrichten/", TYPED | {"code": code}, **LOCAL | origin)
        assert (response.status_code, setup_code() in response.text, User.objects.exists()) == (422, False, False)
    client.post("/einrichten/", TYPED | {"code": setup_code().upper()}, **LOCAL | origin)
    assert User.objects.exists()


def test_a_refused_account_leaves_no_institution(client):
    assert client.post("/einrichten/", TYPED | {"username": "drei.lange.wörter"}, **LOCAL).status_code == 422
    assert not Institution.objects.exists()


def test_an_institution_that_came_with_an_import_is_taken_up(client, collection):
    assert collection.institution.isil in client.get("/einrichten/", **LOCAL).text
    client.post("/einrichten/", TYPED | {"isil": collection.institution.isil}, **LOCAL)
    assert Institution.objects.values_list("name", "email").get() == ("Mein Archiv", "post@example.org")


def test_the_isil_is_looked_up_where_the_service_answers(client, gnd, settings):
    def look_up(isil):
        return client.post("/einrichten/isil/", {"isil": isil}, **LOCAL).json()

    assert "Staatsbibliothek" in look_up("de-1a")["name"]
    assert "kennt dieses ISIL nicht" in look_up("DE-0000")["message"]
    assert "kein ISIL" in look_up("Berlin")["message"]
    settings.KONVOLUT_GND_URL = "off"
    assert "nicht nachschlagen" in look_up("DE-2")["message"]
    settings.KONVOLUT_GND_URL = gnd.url
    client.post("/einrichten/", TYPED, **LOCAL)
    institution = Institution.objects.get()
    assert (institution.name, "Berlin" in institution.address) == ("Mein Archiv", True)
