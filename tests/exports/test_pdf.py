import io

import pypdf

from cataloguing.operations.edit_unit import edit_unit
from exports.pdf.indexes import ranges
from tests.makers import described, link, make_record, make_unit
from tests.targets import found, made, pdf_text


def titles(outline):
    return [titles(entry) if isinstance(entry, list) else entry.title for entry in outline]


def test_the_finding_aid_has_its_parts_and_prints_other_scripts(collection):
    edit_unit(collection, described(biography="Ein langes Leben."), by=None)
    series = make_unit(collection, "Korrespondenz", "class")
    names = [link(make_record(name), "Verfasser") for name in ("Καβάφης", "Цветаева, Марина", "עגנון")]
    terms = {
        "actors": [*names, link(make_record("Insel-Verlag", "body"))],
        "places": [link(make_record("Wien", "place"))],
        "subjects": [link(make_record("Exil", "subject"))],
    }
    make_unit(series, "Briefe", "file", shelfmark="NL 1/10", contents="Grüße", enclosure_notes="Foto", **terms)
    make_unit(collection, "Loses Blatt", shelfmark="NL 1/2")
    content = made("pdf", collection)
    assert titles(pypdf.PdfReader(io.BytesIO(content)).outline) == [
        *("Inhaltsverzeichnis", "Einleitung", ["Biografie"], "Verzeichnis", ["Korrespondenz"], "Personenregister"),
        *("Körperschaftsregister", "Ortsregister", "Sachregister", "Konkordanz der Signaturen"),
    ]
    text = " ".join(pdf_text(content).split())
    assert all(
        part in text for part in ("Enthält: Grüße", "Darin: Foto", "Καβάφης", "Цветаева, Марина", "(Fortsetzung)")
    )
    assert set("עגנון") <= set(text)
    assert text.rindex("NL 1/2") < text.rindex("NL 1/10")
    assert "intern" not in text.lower()


def test_the_internal_edition_is_marked_on_every_page_and_at_each_hidden_thing(collection):
    make_unit(collection, "Krankenakte", audience="internal")
    make_unit(collection, "Brief", location="Regal 4")
    content = made("pdf-internal", collection)
    assert all("interne ausgabe" in page.extract_text().lower() for page in pypdf.PdfReader(io.BytesIO(content)).pages)
    text = " ".join(pdf_text(content).split())
    assert "Krankenakte INTERN" in text and "Regal 4" in text and "Brief INTERN Standort" in text


def test_characters_that_the_fonts_lack_are_named_beforehand(collection):
    make_unit(collection, "Brief aus 東京")
    assert [finding.detail for finding in found("pdf", collection)["no_glyph"]] == ["東京"]


def test_a_box_label_gives_the_range_of_its_folders(collection):
    series = make_unit(collection, "Werke", "class", containers=[{"text": "3", "kind": "Kasten"}])
    for number, year in ((10, "1930"), (2, "3.4.1921")):
        make_unit(make_unit(series, "Mappe", "file", shelfmark=f"NL 1/{number}", dates=year), "Blatt")
    text = pdf_text(made("box-labels", collection))
    assert all(part in text for part in ("NL 1 · Kasten 3", "NL 1/2 – NL 1/10", "1921–1930"))
    assert pdf_text(made("folder-labels", collection)).count("NL 1/") == 2


def test_running_numbers_are_joined_to_ranges_but_not_with_the_introduction():
    assert ranges([0, 1, 2, 3, 7]) == [(0, 0), (1, 3), (7, 7)]
