import io
import re

import pypdf
import pytest
import segno
from django.urls import reverse

from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection
from core.accounts.rights import SYSTEM
from tests.makers import described, make_unit
from tests.stacks import in_box, make_box, make_place
from tests.targets import made, pdf_text

LABELS = "/magazin/kaesten/etiketten/"


@pytest.fixture
def codes(monkeypatch, settings):
    """What goes into each QR code."""
    settings.KONVOLUT_URL, addresses, make = "https://archiv.example.org", [], segno.make_qr
    monkeypatch.setattr(segno, "make_qr", lambda text, **options: addresses.append(text) or make(text, **options))
    return addresses


def printed(client, url):
    pages = pypdf.PdfReader(io.BytesIO(client.get(url).getvalue())).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def test_a_box_label_opens_the_box_and_shows_no_place_and_nothing_hidden(archivist_client, collection, codes):
    box = make_box(collection, 3, make_place(collection.institution, "Tresor"), "Offen", shelfmark="B 2", dates="1921")
    make_unit(Unit.objects.get(title="Offen"), "Geheim", "file", audience="internal", shelfmark="B 9", dates="1999")
    secretly = [{"kind": "Kasten", "text": "3", "internal": True}]
    make_unit(collection, "Heimlich hier", "file", containers=secretly, shelfmark="B 1", dates="1800")
    assert printed(archivist_client, f"{LABELS}?pdf=1").endswith("NL 1 · Kasten 3 Nachlass Erna Muster 1921 B 2")
    assert codes == [f"https://archiv.example.org/magazin/kasten/{box.pk}/"]


def test_a_hidden_collection_is_named_only_by_its_identifier(archivist_client, institution, codes):
    hidden = add_collection(institution, described("Geheim", shelfmark="Geheim 1"), by=SYSTEM, audience="internal")
    make_box(hidden, 1, shelfmark="Geheim 1/1")
    assert "nicht öffentlich" in archivist_client.get(LABELS).text
    assert printed(archivist_client, f"{LABELS}?pdf=1").endswith(f"{hidden.identifier} · Kasten 1")
    assert printed(archivist_client, f"{LABELS}?pdf=1&intern=1").endswith("Geheim 1 · Kasten 1 Geheim Geheim 1/1")


@pytest.mark.parametrize("profile", ["box-labels", "box-labels-internal"])
def test_the_profiles_give_the_labels_that_the_list_of_boxes_does(archivist_client, collection, codes, profile):
    for kind, number in (("Karton", 3), ("Kasten", 10), ("Kasten", "2a")):
        make_unit(collection, "Mappe", "file", containers=in_box(number, kind))
    text = " ".join(pdf_text(made(profile, collection)).split())
    assert re.findall(r"· (\w+ \w+)", text) == ["Kasten 2a", "Karton 3", "Kasten 10"]
    assert printed(archivist_client, f"{LABELS}?pdf=1") == text
    assert codes[:3] == codes[3:] and all("/magazin/kasten/" in code for code in codes)
    assert profile not in archivist_client.get(reverse("exports:prints", args=[collection.pk])).text


def test_a_room_prints_the_labels_of_its_shelves(archivist_client, institution, codes):
    shelf = make_place(institution, "Raum", "#Regal *1* <b>")
    text = printed(archivist_client, f"/magazin/ort/{shelf.parent_id}/etiketten/?pdf=1&alle=1")
    assert "#Regal *1* <b> Raum" in text
    assert codes == [f"https://archiv.example.org/magazin/ort/{pk}/" for pk in (shelf.parent_id, shelf.pk)]


@pytest.mark.parametrize(
    ("address", "warns"),
    [("", True), ("http://localhost:8000", True), ("http://[::1]:8000", True), ("http://192.168.1.9:8000", False)],
)
def test_the_dialog_says_if_no_phone_can_reach_the_address(archivist_client, collection, settings, address, warns):
    make_box(collection, 1)
    settings.KONVOLUT_URL = address
    assert ("KONVOLUT_URL" in archivist_client.get(LABELS).text) is warns
