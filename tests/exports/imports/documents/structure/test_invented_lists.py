"""Short lists of a Nachlass, each in the manner of another house. All people in them are fictional."""

from pathlib import Path

import pytest

from exports.formats.documents.reading import read_pasted
from exports.imports.documents.fields.cells import cells_of
from exports.imports.documents.structure.proposing import propose
from tests import documents
from tests.documents.outlines import tree

WRITER, ADDRESSEE = "actors:Verfasser", "actors:Adressat"


def read(name):
    return read_pasted((Path(documents.__file__).parent / "invented" / f"{name}.txt").read_text("utf-8"))


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        (
            "town-archive",
            "#[1]Persönliches .[NL 7 Nr. 1]Schul- .[NL 7 Nr. 14]Militärpapiere .[NL 7 Nr. 2]Spruchkammerverfahren "
            "#[2]Berufliche .#[2.1]Bürgermeister ..[NL 7 Nr. 5]Reden ..[NL 7 Nr. 6]Reden ..[NL 7 Nr. 3]Bau "
            ".#[2.2]Landtag ..[NL 7 Nr. 9]Wahlkampf #[3]Sammlungen .[NL 7 Nr. 11]Zeitungsausschnitte",
        ),
        (
            "parish",
            "#[I.]Predigten .[1.)]Predigten .[2.)]Kasualreden .[3.)]Predigt #[II.]Briefwechsel .#[a)]Familie "
            "..[4.)]Briefe ..[5.)]Briefe .#[b)]Amtsbrüder ..[6.)]Bartel ..[7.)]Niemann ..[8.)]Wörner "
            "#[III]Kirchenkampf .[9.)]Rundbriefe .[10.)]Verhör .[11.)]Seelsorgeakten .[12.)]fehlt "
            "#[IV.]Varia .[13.)]Fotos .[14.)]Nachrufe",
        ),
        (
            "shelfmark-last",
            "#Korrespondenz .[Ha 1,1]Adelt .[Ha 1,2]Bund .[Ha 1,3]Hallberg .[Ha 1,4]Zwick "
            "#Werke .[Ha 2,1]Skizzenbuch .[Ha 2,2]Über",
        ),
        (
            "no-numbers",
            "#[A]Werke .#[A 1]Gedichte ..Abendlied. ..An ..Zyklus .#[A 2]Prosa ..Der ..Erinnerungen "
            "#[B]Briefe .#[B 1]Briefe ..an ..an ..an .#[B 2]Briefe ..Berger ..Dorn ..Süddeutscher",
        ),
        (
            "typewriter",
            "#[I.]Persönliches .[1]Geburts- .[2]Tagebücher .[3]Nachrufe "
            "#[II.]Politik .[4]Wahlreden .[5]Schriftwechsel .[5a]desgl. .[6]Ausarbeitung",
        ),
    ],
)
def test_the_tree(name, wanted):
    assert tree(read(name)) == wanted


@pytest.mark.parametrize(
    ("name", "title", "wanted"),
    [
        ("library", "B. G. Teubner Verlag", {WRITER: "B. G. Teubner Verlag", "places": "Leipzig"}),
        ("library", "Baumgarten, Marie von", {WRITER: "Baumgarten, Marie von", "dates": "1903-1944 u. o.D."}),
        ("library", "Unbekannt", {WRITER: None, "dates": "o.D."}),
        ("library", "Preußisches Kultusministerium", {ADDRESSEE: "Preußisches Kultusministerium", "notes": None}),
        ("library", "Über den Fries von Bassai", {"dates": "[um 1930]", "extent": "34 Bl.", "audience": None}),
        ("library", "Gutachten über Kollegen", {"dates": "1933-1945", "audience": "intern"}),
        ("folders", "Else Morgenroth an das Finanzamt Weimar", {ADDRESSEE: "Finanzamt Weimar"}),
        ("folders", "Krankenunterlagen", {"extent": "30 Bl.", "access": "nicht zur Benutzung freigegeben"}),
        ("town-archive", "Reden zu verschiedenen Anlässen", {"extent": "2 cm", "notes": "Bd. 1"}),
        ("town-archive", "Wahlkampf 1928", {"contents": "Flugblätter, Plakate", "audience": "intern"}),
        ("parish", "Familie", {"notation": "a", "shelfmark": None}),
        ("parish", "Briefe der Mutter", {"shelfmark": "4", "extent": "88 Stück"}),
        ("parish", "Bartel, Karl", {"dates": "1934-35"}),
        ("shelfmark-last", "Adelt, Friedrich an Hallberg, Otto", {"places": "Wien", ADDRESSEE: "Hallberg, Otto"}),
        ("no-numbers", "an Cotta-Verlag", {ADDRESSEE: "Cotta-Verlag", "extent": "1 Br.", "dates": "1931"}),
        ("order-numbers", "Ehrungen", {"shelfmark": "N 44/3", "notation": "2"}),
        ("order-numbers", "Glückwünsche zum 70. Geburtstag", {"audience": None}),
        ("boxes", "Postkarte von Clara Vogler an Ernst Vogler, Bad Ems", {ADDRESSEE: "Ernst Vogler"}),
        ("boxes", "2 Briefe von Breitkopf & Härtel", {WRITER: "Breitkopf & Härtel"}),
        ("boxes", "Brief von Ernst Vogler an seine Mutter", {WRITER: "Ernst Vogler", ADDRESSEE: None}),
    ],
)
def test_the_fields(name, title, wanted):
    document = read(name)
    rows = (cells_of(document, entry) for entry in propose(document).entries)
    cells = next(cells for cells in rows if cells["title"] == title)
    assert {key: cells.get(key) for key in wanted} == wanted
