"""No import shows or opens a unit without a word, neither as an update nor as a copy."""

import csv
import io
import re

import pytest
from django.core.management import CommandError, call_command

from authority.models import Record
from authority.operations.edit_record import edit_record
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.store.units import reloaded
from cataloguing.visibility.closure import NEVER
from core.accounts.rights import SYSTEM
from core.models import ChangeSet
from tests.exports.imports.pages import upload_ead, upload_table
from tests.makers import described, link, make_record, make_unit

pytestmark = pytest.mark.database

HIDES = {"until": "2999-12-31", "hides": True}
AFTER_DEATH = {"years": "30", "after": "creator_death", "hides": True}
PUBLIC, SOONER, OPENED, ANEW = "Einheit öffentlich, samt", "früher öffentlich", "kürzt eine Sperrfrist", "anderen Tod"
PROTECTION = "Schutz für eine Kopie"


def command(*arguments):
    out, err = io.StringIO(), io.StringIO()
    call_command(*map(str, arguments), stdout=out, stderr=err)
    return out.getvalue(), err.getvalue()


def exported(top):
    rows = csv.DictReader(io.StringIO(command("export_table", top.identifier)[0], newline=""))
    return {row["Titel"]: row for row in rows}


def as_csv(rows, *left_out):
    header = [name for name in next(iter(rows.values())) if name not in left_out]
    writer = csv.DictWriter(text := io.StringIO(), header, extrasaction="ignore")
    writer.writeheader()
    writer.writerows(rows.values())
    return text.getvalue()


def told(report):
    return [words for words in (PUBLIC, SOONER, OPENED, ANEW) if words in report]


@pytest.fixture
def load(tmp_path):
    def load(text, into, *options):
        (path := tmp_path / "t.csv").write_text(text, encoding="utf-8")
        return command("import_table", path, "--into", into.identifier, *options)[1]

    return load


@pytest.fixture
def copy(load, institution):
    """Gives the report, and the copies by their titles."""

    def copy(rows):
        other = add_collection(institution, described("Anderer"), by=SYSTEM, audience="external")
        report = load(as_csv(rows, "Exportstand"), other)
        return report, {unit.title: unit for unit in Unit.objects.branch(other)}

    return copy


@pytest.fixture
def finding(collection):
    return make_unit(make_unit(collection, "Akten", "file", closure=[HIDES]), "Befund")


def moved_out(collection):
    rows = exported(collection)
    rows["Befund"]["Übergeordnete Kennung"] = collection.identifier
    return as_csv(rows)


def test_the_command_tells_of_a_move_before_and_after_it_saves(load, collection, finding):
    text = moved_out(collection)
    report = load(text, collection, "--dry-run")
    assert told(report) == [PUBLIC, OPENED] and "Zeile 4, „Befund“: Achtung" in report
    assert reloaded(finding).hidden_until == 29991231
    report = load(text, collection, "--update")
    assert told(report) == [PUBLIC, OPENED] and "am bisherigen Ort verborgen" in report


def test_the_page_tells_of_a_move_before_and_after_it_saves(archivist_client, collection, finding):
    page = upload_table(archivist_client, collection, moved_out(collection))
    assert told(page.text()) == [PUBLIC, OPENED] and "die jetzt geschützt sind" in page.text()
    cautions = page.confirm().html().get_element_by_id("cautions").text_content()
    assert told(cautions) == [PUBLIC, OPENED] and "am bisherigen Ort verborgen" in cautions


def test_a_place_that_was_hidden_after_the_preview_needs_a_new_one(archivist_client, collection):
    letter = make_unit(folder := make_unit(collection, "Akten", "file"), "Befund")
    page = upload_table(archivist_client, collection, moved_out(collection))
    edit_unit(reloaded(folder), {}, audience="internal", by=SYSTEM)
    assert told(page.confirm().text()) == [PUBLIC] and reloaded(letter).parent_id == folder.pk


@pytest.mark.parametrize(
    ("title", "column", "text", "expected"),
    [
        ("Akten", "Sperrfrist", "", [PUBLIC, OPENED]),
        ("Akten", "Sperrfrist", "2998", [SOONER, OPENED]),
        ("Akten", "Sperrfrist", "2999-12-31, nicht verborgen", [PUBLIC]),
        ("Akten", "Sperrfrist", "31.12.2999", []),
        ("Notiz", "Sichtbarkeit", "öffentlich", [PUBLIC]),
        ("Entwurf", "Sichtbarkeit", "öffentlich", [SOONER]),
        ("Frist", "Zeitangabe", "1900", [OPENED]),
        ("Befund", "Übergeordnete Kennung", "Neu", [PUBLIC, OPENED]),
        ("Befund", "Übergeordnete Kennung", "Frist", [PUBLIC, OPENED]),
        ("Notiz", "Übergeordnete Kennung", "Neu", []),
    ],
)
def test_what_a_changed_cell_shows_or_opens(load, collection, finding, title, column, text, expected):
    make_unit(collection, "Notiz", audience="internal")
    make_unit(finding.parent, "Entwurf", audience="internal")
    make_unit(collection, "Frist", "file", dates="2020", closure=[{"years": "100"}])
    rows = exported(collection)
    rows[title][column] = text
    rows["Neu"] = {"Titel": "Neu", "Stufe": "Konvolut"}
    assert told(load(as_csv(rows), collection, "--update")) == expected


def test_another_creator_is_told_of_for_the_closures_below(load, collection):
    edit_unit(collection, {"actors": [link(make_record("Jung, Jo"), "Bestandsbildner")]}, by=SYSTEM)
    make_unit(collection, "Akte", closure=[AFTER_DEATH])
    rows = exported(collection)
    rows[collection.title]["Bestandsbildner"] = "Alt, Al (1800-1850)"
    report = load(as_csv(rows), collection, "--dry-run")
    assert told(report) == [ANEW] and "„Akte“" in report


@pytest.mark.parametrize("around", ["{}", '<c level="file"><did><unittitle>Neu</unittitle></did>{}</c>'])
def test_a_finding_aid_tells_of_a_move(archivist_client, tmp_path, collection, finding, around):
    command("export_ead", collection.identifier, "--profile", "full", "-o", path := tmp_path / "f.xml")
    text = path.read_text(encoding="utf-8")
    component = re.search(rf'<c id="{finding.identifier}".*?</c>', text, flags=re.DOTALL)[0]
    path.write_text(text.replace(component, "").replace("</dsc>", f"{around.format(component)}</dsc>"), "utf-8")
    assert told(upload_ead(archivist_client, path.read_bytes()).text()) == [PUBLIC, OPENED]
    assert told(command("import_ead", path, "--update", "--dry-run")[1]) == [PUBLIC, OPENED]
    assert "am bisherigen Ort verborgen" in command("import_ead", path, "--update")[1]


@pytest.mark.parametrize(
    ("closure", "cell", "former_cell"),
    [
        (HIDES, "2999-12-31, verborgen", "2999-12-31"),
        (AFTER_DEATH, "30 Jahre nach dem Tod des Bestandsbildners, verborgen", "30 Jahre"),
        ({"years": "99", "hides": True}, "2069-12-31 (99 Jahre nach der Entstehung), verborgen", "2069-12-31"),
        ({"years": "9", "after": "death"}, "9 Jahre nach dem Tod aller verknüpften Personen", "9 Jahre"),
    ],
)
def test_a_closure_survives_its_cell(load, copy, collection, closure, cell, former_cell):
    unit = make_unit(collection, "Akte", dates="1970", closure=[closure])
    rows = exported(collection)
    assert rows["Akte"]["Sperrfrist"] == cell
    assert copy(rows)[1]["Akte"].description["closure"] == unit.description["closure"]
    changes = ChangeSet.objects.count()
    for rows["Akte"]["Sperrfrist"] in (cell, former_cell):
        for left_out in ((), ("Exportstand",)):
            assert load(as_csv(rows, *left_out), collection, "--update") == ""
    assert ChangeSet.objects.count() == changes


def test_a_cell_of_an_earlier_release_changes_only_what_it_says(load, copy, collection):
    unit = make_unit(collection, "Akte", dates="2020", closure=[AFTER_DEATH])
    rows = exported(collection)
    assert "Bestandsbildner" in copy(rows)[0]
    rows["Akte"]["Sperrfrist"] = "40 Jahre"
    load(as_csv(rows), collection, "--update")
    assert reloaded(unit).description["closure"] == [AFTER_DEATH | {"years": "40"}]
    report, _copies = copy(rows)
    assert "zählen ab der Entstehung" in report and "Ohne das Wort „verborgen“" in report


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("2080-12-31 (99 Jahre nach der Entstehung)", "löschen Sie die Klammer"),
        ("30 Jahre nach Ostern", "dem Tod des Bestandsbildners"),
        ("verborgen", "auch das Ende"),
    ],
)
def test_a_closure_that_is_not_clear_is_refused(load, collection, cell, cause):
    make_unit(collection, "Akte", dates="1970", closure=[{"years": "99"}])
    rows = exported(collection)
    rows["Akte"]["Sperrfrist"] = cell
    with pytest.raises(CommandError, match=cause):
        load(as_csv(rows), collection, "--update")


@pytest.mark.parametrize(
    ("above", "ends"),
    [
        ({"audience": "internal"}, (NEVER, 19901231)),
        ({"closure": [HIDES]}, (29991231, 29991231)),
        ({"closure": [{"until": "2999"}]}, (0, 29991231)),
        ({"closure": [AFTER_DEATH]}, (29991231, 29991231)),
    ],
)
def test_the_copy_of_a_branch_keeps_what_it_inherited(load, copy, ead, settings, collection, above, ends):
    with ead.empty_home():
        top = make_unit(make_unit(collection, "Reihe", "class", **above), "Mappe", "file", closure=[{"until": "1990"}])
        make_unit(top, "Brief")
        file, changes = ead.export(top.identifier, "full"), ChangeSet.objects.count()
        ead.load(file, "--update")
        settings.LANGUAGE_CODE = "de"
        rows = exported(top)
        assert load(as_csv(rows), top, "--update") == "" and ChangeSet.objects.count() == changes
        letter = copy(rows)[1]["Brief"]
        assert (letter.hidden_until, letter.closed_until) == ends
    for options in ((), ("--update",)):
        ead.load(file, *options)
        letter = Unit.objects.get(title="Brief")
        assert (letter.hidden_until, letter.closed_until) == ends


def test_a_withdrawn_name_is_not_public_in_a_copy_elsewhere(load, copy, ead, settings, collection):
    settings.LANGUAGE_CODE = "de"
    with ead.empty_home():
        secret, other = make_record("Geheim, Gerd"), make_record("Offen, Olga")
        make_unit(collection, "Brief", actors=[link(secret, "Verfasser"), link(other, "Verfasser")])
        assert PROTECTION not in exported(collection)["Brief"]
        edit_record(secret, {}, is_publishable=False, by=SYSTEM)
        rows = exported(collection)
        assert load(as_csv(rows), collection, "--update") == ""
        assert copy(rows)[1]["Brief"].description["actors"][0] == link(secret, "Verfasser")
    report, copies = copy({"Brief": rows["Brief"] | {"Kennung": "", "Übergeordnete Kennung": ""}})
    links = copies["Brief"].description["actors"]
    shown = [Record.objects.get(pk=one["record"]).name for one in links if "internal" not in one]
    assert shown == ["Offen, Olga"] and "„Geheim, Gerd“ war" in report


def test_an_internal_top_row_that_stands_for_the_chosen_unit_keeps_its_rows_internal(load, collection, institution):
    source = add_collection(institution, described(collection.title), by=SYSTEM, audience="internal")
    make_unit(source, "Brief")
    assert "lag in einer internen" in load(as_csv(exported(source), "Exportstand"), collection)
    assert Unit.objects.branch(collection).get(title="Brief").hidden_until == NEVER


def test_a_corrected_old_list_tells_of_a_shorter_closure(tmp_path, collection):
    text = "1. Krankenakte des Vaters\n\tSperrfrist: {}\n2. Briefe der Mutter\n3. Fotos der Familie\n"
    arguments = ("import_document", path := tmp_path / "liste.txt", "--into", collection.identifier)
    path.write_text(text.format(2090), encoding="utf-8")
    command(*arguments)
    path.write_text(text.format(2080), encoding="utf-8")
    assert told(command(*arguments, "--dry-run")[1]) == [OPENED]
