from types import SimpleNamespace

import pytest
from lxml import html

from tests.makers import link, make_record, make_unit


@pytest.fixture(autouse=True)
def _own_file_cache(settings, tmp_path):
    settings.KONVOLUT_HOME = tmp_path


@pytest.fixture
def visit(client):
    """`visit("/katalog/", q="x")` gives the page's main part."""

    def get(address, **parameters):
        response = client.get(address, parameters or None, follow=True)
        assert response.status_code == 200
        return html.fromstring(response.text).find(".//main")

    return get


@pytest.fixture
def letters(collection):
    kubin = make_record("Kubin, Alfred", dates="1877-1959", gnd_id="118567365")
    piper, hesse = make_record("Piper, Reinhard"), make_record("Hesse, Hermann")
    bern = make_record("Bern", "place", elements={"coordinates": [{"latitude": "46.95", "longitude": "7.45"}]})
    wien = make_record("Wien", "place", elements={"coordinates": [{"latitude": "48.2", "longitude": "16.37"}]})
    file = make_unit(collection, "Korrespondenz", "class", access="Nur nach Anmeldung")
    units = [
        make_unit(
            file,
            f"Brief {number}",
            shelfmark=f"NL 1/{number}",
            dates=date,
            actors=[link(writer, role), link(addressee, "Adressat")],
            places=[link(place, "Entstehungsort")],
        )
        for number, (date, writer, role, addressee, place) in enumerate(
            [
                ("1921", kubin, "Verfasser", piper, bern),
                ("1921-1923", kubin, "Absender", piper, bern),
                ("1935", piper, "Verfasser", kubin, wien),
                ("o. D.", hesse, "Verfasser", piper, make_record("Zwickledt", "place")),
            ],
            1,
        )
    ]
    make_unit(collection, "Roman", dates="1909", actors=[link(kubin, "Verfasser")])
    return SimpleNamespace(kubin=kubin, piper=piper, bern=bern, file=file, units=units)
