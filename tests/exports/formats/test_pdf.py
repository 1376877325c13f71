import io
import re

import pypdf
import pytest

from cataloguing.description.proposals import sums_from_below
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from core.errors import Refused
from exports.formats.pdf import checks, finding_aid, labels, parts
from exports.formats.pdf.indexes import ranges
from tests.makers import described, link, make_record, make_unit
from tests.targets import found, made, pdf_text


def titles(outline):
    return [titles(entry) if isinstance(entry, list) else entry.title for entry in outline]


def test_the_finding_aid_has_its_parts_and_prints_other_scripts(collection):
    edit_unit(collection, described(biography="Ein langes Leben."), by=SYSTEM)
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


def test_a_large_finding_aid_is_set_in_parts_with_running_pages_and_the_same_bookmarks(collection, monkeypatch):
    for chapter in ("Werke", "Briefe"):
        section = make_unit(make_unit(collection, chapter, "class"), f"Frühe {chapter}", "class")
        for number in range(5):
            make_unit(section, f"Stück {chapter} {number}", shelfmark=f"{chapter[0]} {number}")
    whole = pypdf.PdfReader(io.BytesIO(made("pdf", collection)))
    monkeypatch.setattr(finding_aid, "LARGE", 10)
    monkeypatch.setattr(parts, "PART_BYTES", 900)
    monkeypatch.setattr(parts, "PART_ROWS", 6)
    bound = pypdf.PdfReader(io.BytesIO(made("pdf", collection)), strict=True)
    pages = [" ".join(page.extract_text().split()) for page in bound.pages]
    assert len(pages) > len(whole.pages) + 2
    assert titles(bound.outline) == titles(whole.outline)
    assert bound.metadata.title == whole.metadata.title == "Nachlass Erna Muster"
    assert bound.page_labels == ["I", "II", *map(str, range(1, len(pages) - 1))]
    assert all(page.endswith(f" {label}") for page, label in zip(pages[1:], bound.page_labels[1:], strict=True))
    assert [" ".join(pages).count(f"Stück {c} {n}") for c in ("Werke", "Briefe") for n in range(5)] == [1] * 10
    assert any("Werke Frühe Werke (Fortsetzung)" in page for page in pages)
    letters = bound.get_destination_page_number(bound.outline[3][2])
    assert "Briefe Frühe Briefe" in pages[letters]
    assert f"Frühe Briefe {bound.page_labels[letters]} " in pages[1].replace(" .", "")


def test_many_labels_are_set_in_parts_and_too_many_units_are_refused(collection, monkeypatch):
    for number in range(15):
        make_unit(collection, "Mappe", "file", shelfmark=f"NL 1/{number}")
    monkeypatch.setattr(labels, "SHEETS_A_PART", 1)
    sheets = pypdf.PdfReader(io.BytesIO(made("folder-labels", collection))).pages
    assert [sheet.extract_text().count("NL 1/") for sheet in sheets] == [14, 1]
    monkeypatch.setattr(checks, "MOST_UNITS", 15)
    for name in ("pdf", "pdf-internal", "folder-labels"):
        with pytest.raises(Refused, match="in Bänden"):
            made(name, collection)


def test_a_heading_does_not_repeat_the_creator_of_the_collection(collection):
    creator = link(make_record("Chapiro, Joseph"), "Bestandsbildner")
    edit_unit(collection, {"actors": [creator]}, by=SYSTEM)
    make_unit(collection, "Mappe 17", "class", actors=[creator])
    make_unit(collection, "Anreicherung", "class", actors=[link(make_record("Piper, Reinhard"), "Bestandsbildner")])
    text = " ".join(pdf_text(made("pdf", collection)).split())
    assert "Bestandsbildner: Piper" in text and "Bestandsbildner: Chapiro" not in text


def test_each_kind_of_identifier_has_its_concordance(collection):
    make_unit(collection, "Erstes", identifiers=[{"text": "7", "kind": "Altsignatur"}, {"text": "x"}])
    make_unit(collection, "Zweites", identifiers=[{"text": "7", "kind": "Vorl. Nr."}])
    text = " ".join(pdf_text(made("pdf", collection)).split())
    found = re.findall(r"(Konkordanz: [\w. ]+?|Weitere Identifikatoren) Die Zahlen [^.]+\. (\S+) (\d)", text)
    assert [(title.rpartition("Konkordanz: ")[2], *row) for title, *row in found] == [
        *(("Altsignatur", "7", "1"), ("Vorl. Nr.", "7", "2"), ("Weitere Identifikatoren", "x", "1"))
    ]


def test_an_entry_does_not_repeat_the_resource_type_that_its_extent_names(collection):
    types = [link(make_record("Postkarte", "genre"))]
    for extent in ("1 Postkarte, 1 Bl.", "3 Bl."):
        make_unit(collection, "Gruß", extent=extent, resource_types=types)
    lines = pdf_text(made("pdf", collection)).splitlines()
    assert [line for line in lines if "Bl." in line] == ["1 Postkarte, 1 Bl.", "3 Bl. · Postkarte"]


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


def test_a_folder_label_names_its_collection_and_the_box_that_it_inherits(collection):
    series = make_unit(collection, "Werke", "class", containers=[{"text": "3", "kind": "Kasten"}])
    make_unit(series, "Notizen", "file", shelfmark="5", containers=[{"text": "1", "kind": "Mappe"}])
    make_unit(series, "Skizzen", "file", shelfmark="NL 1/6", containers=[{"text": "4", "kind": "Kasten"}])
    text = " ".join(pdf_text(made("folder-labels", collection)).split())
    assert "NL 1 · Nachlass Erna Muster 5 Notizen Kasten 3, Mappe 1" in text
    assert "Nachlass Erna Muster NL 1/6 Skizzen Kasten 4" in text and text.count("NL 1 ·") == 1


@pytest.mark.parametrize("length", [1, 40], ids=["short", "taller than a page"])
def test_an_index_keeps_the_order_of_the_alphabet_across_pages(collection, length):
    def terms(kind, name):
        return [link(make_record(f"{letter}{name}", kind)) for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ"]

    make_unit(
        collection, "Brief", places=terms("place", "dorf"), subjects=terms("subject", "thema " + "lang " * length)
    )
    pages = [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(made("pdf", collection))).pages]
    index = "".join(pages).rpartition("Sachregister\nDie Zahlen")[2]
    assert "".join(re.findall(r"([A-Z])thema", index)) == "ABCDEFGHIJKLMNOPQRSTUVWXYZ"


def test_placeholders_are_not_indexed_and_empty_headings_not_printed(collection):
    make_unit(make_unit(collection, "Leere Gruppe", "class", notation="1"), "Leere Untergruppe", "class")
    make_unit(collection, "Kasten 3", "class", extent="30 Radierungen")
    names = {"actors": [link(make_record("Unbekannt"))], "places": [link(make_record("o.O.", "place"))]}
    make_unit(make_unit(collection, "Briefe", "class"), "Brief", **names)
    content = made("pdf", collection)
    outline = titles(pypdf.PdfReader(io.BytesIO(content)).outline)
    assert outline == ["Inhaltsverzeichnis", "Einleitung", "Verzeichnis", ["Briefe"]]
    assert "30 Radierungen" in pdf_text(content) and "Leere" not in pdf_text(content)


def test_one_open_date_does_not_open_the_years_of_the_whole(collection):
    for date in ("1815", "o.D. [vor 1857]", "nach 1860", "3.4.1869"):
        make_unit(collection, "Brief", dates=date)
    assert "1815–1869" in pypdf.PdfReader(io.BytesIO(made("pdf", collection))).pages[0].extract_text()
    assert "1815–1869" in pdf_text(made("box-labels", collection))
    assert sums_from_below(collection)["dates"][0]["text"] == "1815–1869"
