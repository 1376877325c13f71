import datetime

import pytest
from django.core.management import CommandError

from authority.models import Record
from cataloguing.models import Unit
from cataloguing.visibility.reading import Edition, walk
from core.accounts.rights import SYSTEM
from core.db.projections import find_damage
from core.models import ChangeSet
from exports.imports.tables.plan import Choices
from exports.imports.tables.planning import make_plan
from exports.operations.import_table import import_table
from tests.exports.spreadsheets import ods, outline, unit, xls, xlsx
from tests.makers import link, make_record, make_unit

TREE = ["Werke", "-Romane", "--Entwurf", "Briefe", "-Karte"]


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_s1_typed_cells(load, write):
    load(
        write(
            [
                ["Titel", "Datum", "Signatur"],
                ["a", datetime.date(1921, 4, 3), 12],
                ["b", 1921, "007"],
                ["c", "04.1921", "1-2"],
            ]
        )
    )
    assert [(u.description["dates"], u.shelfmark) for u in map(unit, "abc")] == [
        ([{"text": "03.04.1921", "normal": "1921-04-03"}], "12"),
        ([{"text": "1921", "normal": "1921"}], "007"),
        ([{"text": "04.1921", "normal": "1921-04"}], "1-2"),
    ]


def test_s2_a_run_that_breaks_off_leaves_nothing(collection):
    plan = make_plan(("Titel;Verfasser\n" + "Brief;Muster, Erna\n" * 1100).encode(), collection, Choices(), by=SYSTEM)

    def progress(done, _total):
        if done:
            assert (Unit.stored.count(), Unit.objects.count()) == (1001, 1)
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        import_table(plan, by=SYSTEM, progress=progress)
    assert (Unit.stored.count(), Record.objects.count()) == (1, 0)


def test_s3_look_alike_rows(load, collection):
    load("ID,Titel\n1,Briefe\n1.1,Briefe\n1.10,Karte\n1.10.1,Umschlag\n")
    assert outline(collection) == ["Briefe", "-Briefe", "-Karte", "--Umschlag"]
    with pytest.raises(CommandError, match=r"Zeile 3, Spalte B"):
        load("ID,Parent,Titel\n1,,A\n2,3,B\n3,2,C\n")


def test_s4_row_order(load, collection):
    titles = list("kcjalbiehdgf")
    load("Titel;Signatur\n" + "".join(f"{title};{number * 5 % 12}\n" for number, title in enumerate(titles)))
    assert outline(collection) == outline(collection, Edition.PUBLIC) == titles


@pytest.mark.parametrize(
    "table",
    [
        "Stufe;Titel\nBestand;Nachlass Erna Muster\nSerie;Werke\nUnterserie;Romane\nAkte;Entwurf\nSerie;Briefe\n"
        "Stück;Karte",
        "Signatur;Gehört zu;Titel\nC;B;Entwurf\nA;;Werke\nB;A;Romane\nD;NL 1;Briefe\nE;D;Karte",
        "Nr.;Bezeichnung\n1.;Werke\n1.1;Romane\n;Entwurf\n2;Briefe\n2.1;Karte",
        "Ebene;Titel\n1;Werke\n2;Romane\n3;Entwurf\n1;Briefe\n2;Karte",
        "Ebene 1;Ebene 2;Ebene 3\nWerke;;\n;Romane;\n;;Entwurf\nBriefe;;\n;Karte;",
        "Serie;Unterserie;Titel\nWerke;Romane;Entwurf\nBriefe;;Karte",
    ],
)
def test_kinds_of_hierarchy(load, collection, table):
    load(table)
    assert outline(collection) == TREE
    assert find_damage() == []


def test_numbers_that_lost_their_zero(load):
    def show_decimals(sheet):
        sheet["C2"].number_format, sheet["C3"].number_format = "0.00", "000"

    rows = [[1, "a", 1.1], *([float(f"1.{n}"), f"b{n}", 7] for n in range(1, 11))]
    assert "Zeile 12" in load(xlsx([["Nr.", "Titel", "Signatur"], *rows], show_decimals))
    assert unit("b10").description["notation"] == [{"text": "1.10"}]
    assert (unit("a").shelfmark, unit("b1").shelfmark) == ("1.10", "007")


def test_a_sheet_as_people_keep_it(load, collection):
    def adjust(sheet):
        for cells in ("A1:C1", "A4:C4", "C5:C6"):
            sheet.merge_cells(cells)
        sheet.parent.create_sheet("Leer")
        (old := sheet.parent.create_sheet("Alt")).append(["Signatur", "Titel"])
        old.append(["1", "Veraltet"])
        old.sheet_state = "hidden"

    header = ["Sign.", "TITEL ", "Verfasser/in"]
    rows = [["Liste"], [], header, ["Briefe"], [1, "a", "Muster, Erna"], [2, "=b"], [], header, ["Summe", 2]]
    load(xlsx(rows, adjust))
    assert outline(collection) == ["Briefe", "-a", "-=b"]
    assert unit("a").description["actors"] == unit("=b").description["actors"]


def test_names_with_roles_and_numbers(load):
    load(
        'Titel,Von,An,GND An\na,"Kubin, Alfred (GND 118567365); Muster, Erna",Insel-Verlag,\n'
        'b,"Muster, Erna",Kubin,118567365'
    )
    assert list(Record.objects.order_by("pk").values_list("name", "gnd_id")) == [
        ("Kubin, Alfred", "118567365"),
        ("Muster, Erna", None),
        ("Insel-Verlag", None),
    ]
    assert [link["roles"] for link in unit("b").description["actors"]] == [["Verfasser"], ["Adressat"]]


def test_nothing_internal_or_unknown_is_public(load, collection):
    load(
        "Titel;Interne Notiz;Standort;Preis;Bemerkung (nicht öffentlich);Gesperrt\na;geheim;geheim;geheim;geheim "
        "2;\ngeheim;;;;;x"
    )
    assert "geheim" not in str([u.description for u in walk(collection, Edition.PUBLIC)])
    assert {"text": "<p>geheim</p>", "heading": "Preis", "internal": True} in unit("a").description["notes"]


def test_atom_template(load, collection):
    load(
        "legacyId,parentId,identifier,title,levelOfDescription,archivistNote,publicationStatus,eventDates,eventTypes,"
        "eventStartDates,eventEndDates,eventActors\n"
        "1,,S1,Letters,Series,secret,Published,NULL,Creation,1921,1930,Erna Muster\n2,1,F1,Drafts,File,,Draft,,,,,"
    )
    assert (outline(collection), outline(collection, Edition.PUBLIC)) == (["Letters", "-Drafts"], ["Letters"])
    letters = unit("Letters").description
    assert (letters["dates"][0]["normal"], letters["actors"][0]["roles"]) == ("1921/1930", ["Verfasser"])
    assert letters["notes"] == [{"text": "<p>secret</p>", "internal": True}]


def test_archivesspace_template(load, collection):
    load(
        "ArchivesSpace field code (please don't edit this row),title,unit_id,hierarchy,level,publish,begin_1,end_1,"
        "people_agent_header_1,people_agent_relator_1,n_odd,p_odd\n"
        "Field name ,Title,Component Unique Identifier,Hierarchical Relationship,Description Level,Publish?,,,,,,\n"
        ",Letters,S1,1,Series,true,1921,1930,Erna Muster,rcp,secret,false\n,Card,,2,Item,,,,,,,"
    )
    assert (outline(collection), outline(collection, Edition.PUBLIC)) == (["Letters", "-Card"], ["Letters"])
    letters = unit("Letters")
    assert (letters.shelfmark, letters.description["actors"][0]["roles"]) == ("S1", ["Adressat"])
    assert letters.description["notes"] == [{"text": "<p>secret</p>", "internal": True}]


def test_dates_with_slashes_follow_the_others(load):
    load("Title,Date\na,04/03/1921\nb,12/24/1921\nc,31.02.1921")
    assert [unit(title).description["dates"][0].get("normal") for title in "abc"] == ["1921-04-03", "1921-12-24", None]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("Titel;Datum\na;04/03/1921", r"Zeile 2, Spalte B \(Datum\).*--dates"),
        ("Titel;Stufe\na;Stück\nb;Dings", "Zeile 3, Spalte B.*Dings"),
        ("Titel;Datum\na;7764", "Zeile 2, Spalte B.*7764"),
        ("Titel;Titel\na;b", "Spalte B"),
        ("Foo;Bar\na;b", "Foo, Bar"),
        ("Titel;Parent\na;x", "Zeile 2.*x"),
        ("Titel,Datum\nBrief, kurz,1921", "Zeile 2"),
        ('Titel;Datum\n"Brief;1921\nKarte;1922', "Zeile 2"),
    ],
)
def test_refuses_to_guess(load, table, cause):
    with pytest.raises(CommandError, match=cause):
        load(table)
    assert Unit.stored.count() == 1


def test_remarks_below_the_table_and_years_with_a_point(load, collection):
    assert "Zeile 4" in load("Signatur;Titel;Jahr\n1;a;1921.0\n\nAlle Angaben ohne Gewähr\n```")
    assert (outline(collection), unit("a").date_text) == (["a"], "1921")


def test_dry_run_twice_and_undo(load, run, collection):
    load("Titel\nBrief, kurz", "--dry-run")
    assert outline(collection) == []
    load("Titel\nBrief, kurz")
    assert "--again" in load("Titel\nBrief, kurz")
    assert outline(collection) == ["Brief, kurz"]
    run("undo", ChangeSet.objects.first().pk)
    assert outline(collection) == []
    load("Titel\nBrief, kurz")
    assert outline(collection) == ["Brief, kurz"]


def test_a_list_of_letters_needs_no_titles(load, collection):
    warnings = load("Verfasser;Empfänger;Bl.\nKubin, Alfred;Piper, Reinhard;2\nunbekannt;Piper, Reinhard;ca. 4\n")
    assert "wie für Briefe gebildet" in warnings
    titles = ["Brief von Alfred Kubin an Reinhard Piper", "Brief von Unbekannt an Reinhard Piper"]
    assert outline(collection) == titles
    assert [unit(title).description["extent"] for title in titles] == [[{"text": "2 Bl."}], [{"text": "ca. 4 Bl."}]]


def test_unknown_and_doubtful_names_make_no_records_of_their_own(load):
    load("Titel;Verfasser;Ort\na;Kubin, Alfred;Wien\nb;Kubin, Alfred (?);[Wien]\nc;N.N.;o. O.\nd;N.N.;[Wien?]\n")
    assert sorted(Record.objects.values_list("name", flat=True)) == ["Kubin, Alfred", "Wien"]
    a, b, c, d = (unit(title).description for title in "abcd")
    assert b["actors"] == [a["actors"][0] | {"remark": "vermutlich"}]
    assert [entry["places"][0].get("remark") for entry in (a, b, d)] == [None, "ermittelt", "vermutlich"]
    assert ("actors" in c, len(c["notes"]), len(d["notes"])) == (False, 2, 1)


def test_a_chosen_sheet_names_those_that_are_not_read(load):
    book = xlsx([["Titel"], ["a"]], lambda sheet: sheet.parent.copy_worksheet(sheet))
    assert "nicht gelesen: „Sheet Copy“" in load(book, "--sheet", "Sheet")


def test_several_sheets_are_one_import_with_their_own_columns_and_hierarchy(load, collection):
    def add_works(letters):
        works = letters.parent.create_sheet("Werke")
        for row in (["Stand 1990"], ["Nr.", "Autor", "Titel"], ["1", "", "Romane"], ["1.1", "Muster, Erna", "c"]):
            works.append(row)

    letters = [["Stufe", "Titel", "Verfasser"], ["Konvolut", "a"], ["Einzelstück", "b", "Muster, Erna"]]
    with pytest.raises(CommandError, match="--all-sheets"):
        load(xlsx(letters, add_works))
    faulty = xlsx(letters, lambda sheet: (add_works(sheet), sheet.parent["Werke"].append(["7.1", "", "d"])))
    with pytest.raises(CommandError, match="Blatt „Werke“, Zeile 5, Spalte A"):
        load(faulty, "--all-sheets")
    before = ChangeSet.objects.count()
    load(xlsx(letters, add_works), "--all-sheets", "--sheet-headings")
    assert outline(collection) == ["Sheet", "-a", "--b", "Werke", "-Romane", "--c"]
    assert (ChangeSet.objects.count(), Record.objects.count(), unit("Werke").level) == (before + 1, 1, "class")
    assert "schon" in load(xlsx(letters, add_works), "--sheet", "werke")


def test_two_sheets_cannot_both_change_a_unit(load, collection):
    load("Titel\na\n")
    book = xlsx([["Kennung", "Titel"], [unit("a").identifier, "b"]], lambda sheet: sheet.parent.copy_worksheet(sheet))
    with pytest.raises(CommandError, match="Auch das Blatt „Sheet“"):
        load(book, "--all-sheets")


def test_a_list_of_letters_as_people_keep_it(load, collection):
    load("Lfd. Nr.;Absender;Empfänger;Umfang (Bl.);Art\n1;Muster, Erna;unbekannt;2;Brief\n2;Adler;Muster;1;Postkarte")
    first, second = Unit.objects.filter(parent=collection).order_by("position")
    assert (first.title, first.description["extent"]) == ("Brief von Erna Muster an Unbekannt", [{"text": "2 Bl."}])
    assert Record.objects.get(pk=second.description["resource_types"][0]["record"]).name == "Postkarte"
    assert second.description["notation"] == [{"text": "2", "internal": True}]


@pytest.mark.parametrize("is_chosen", [False, True])
def test_a_name_goes_to_its_one_namesake_in_the_collection_only_if_that_is_chosen(load, collection, is_chosen):
    erna, elsewhere = make_record("Muster, Erna", dates="1880-1950"), make_record("Zweig, Zeno")
    twins = [make_record("Adler, Anna", dates=dates) for dates in ("1850-1900", "1880-1940")]
    make_unit(collection, "Brief", actors=[link(record, "Verfasser") for record in (erna, *twins)])
    warnings = load('Titel,Verfasser\nNeu,"Muster, Erna; Adler, Anna; Zweig, Zeno"', *["--known-names"] * is_chosen)
    linked = {actor["record"] for actor in Unit.objects.get(title="Neu").description["actors"]}
    assert linked & {record.pk for record in (erna, elsewhere, *twins)} == ({erna.pk} if is_chosen else set())
    assert ("„Muster, Erna (1880-1950)“" in warnings) is not is_chosen


def test_a_dotted_number_may_end_in_a_letter(load):
    load("Nr.;Titel\n1;Briefe\n1.2a;Karte\n2a;Werke\n2a.1;Gedicht")
    assert (unit("Karte").parent.title, unit("Gedicht").parent.title) == ("Briefe", "Werke")


def test_a_tag_that_is_internal_is_no_heading(load):
    load("<unittitle>;<odd audience='internal'>\na;Vertraulich")
    assert unit("a").description["notes"] == [{"text": "<p>Vertraulich</p>", "internal": True}]
