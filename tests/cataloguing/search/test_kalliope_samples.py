"""Searches in real finding aids. They share one test, since the import takes its time."""

from functools import partial

import pytest
from django.test import Client
from django.urls import reverse

from core.accounts.rights import SYSTEM
from core.models import User
from tests.cataloguing.search.pages import PUBLIC, STAFF, Found
from tests.importing import import_ead

pytestmark = pytest.mark.database
MISSPELT = {
    "Gerhard Hauptmann": ("Gerhart Hauptmann", "Hauptmann, Gerhart"),
    "Momsen": ("Mommsen", "Mommsen, Theodor"),
    "Welker": ("Welcker", "Welcker, Friedrich Gottlieb"),
    "Boekh": ("Böckh", "Böckh, August"),
    "Panofca": ("Panofka", "Panofka, Theodor Sigismund"),
}


def test_names_are_found_as_people_type_them(db, shared):
    for path in sorted((shared / "samples/ead/kalliope").glob("*.xml")):
        import_ead([path], by=SYSTEM)
    visitor, staff = Client(), Client()
    staff.force_login(User.objects.create_superuser("operator"))
    for search in (partial(Found, visitor, PUBLIC), partial(Found, staff, STAFF)):
        letters = partial(search, modus="briefe")
        assert [letters(absender=name, empfaenger="Chapiro").count for name in ("Mann", "Hauptmann")] == [0, 57]
        assert letters(absender="Ross").count == 5
        assert not [title for title in letters(absender="Ross*").titles if "Gross" in title]
        assert [letters(absender=name).count for name in ("Lindenschmit, Ludwig", "Lindenschmit")] == [2, 3]
        assert search(q="K. O. Müller").count == 12
        for typed, (spelling, _name) in MISSPELT.items():
            assert search(q=typed).suggestions == letters(absender=typed).suggestions == [spelling]
        assert search(q="Panofca").follow("Panofka").count == 86
    for typed, (spelling, name) in MISSPELT.items():
        lists = Found(visitor, "/katalog/namen/", q=typed), Found(staff, "/normdaten/", q=typed)
        assert [found.suggestions for found in lists] == [[spelling], [spelling]]
        offer = staff.get(reverse("authority:picker"), {"q": typed, "kinds": "person"}).json()
        assert name in [option["name"] for option in offer["similar"]]
