import io
import random
import zipfile

import pytest
from django.core.management import CommandError
from django.http import QueryDict
from hypothesis import given, settings
from hypothesis import strategies as st

from authority.models import Record
from authority.operations.merge_records import merge_records
from cataloguing.models import Unit
from cataloguing.visibility import gate
from core.accounts.rights import SYSTEM
from core.history.undo import redo, undo
from core.models import ChangeSet, Institution
from core.text.prose import prose_text
from exports.imports.ead import files, saving
from tests.cataloguing.search.pages import editor_search
from tests.exports.finding_aids import ISIL, c, finding_aid, said, terms, unit
from tests.importing import import_ead
from tests.makers import make_record, titles_in

pytestmark = pytest.mark.database

KUBIN = '<persname role="{}" source="GND" authfilenumber="118567365" normal="Kubin, Alfred">{}</persname>'


def found(user, query):
    return sorted(editor_search(user, QueryDict(query)).values_list("identifier", flat=True))


def is_untouched():
    return not (
        Unit.stored.exists() or Record.objects.exists() or ChangeSet.objects.exists() or Institution.objects.exists()
    )


def test_an_import_makes_its_institution_and_is_one_change_set(ead):
    assert ead.load(finding_aid(c("a"), c("b"))) == ["nl1"]
    assert (unit("nl1").institution.isil, unit("nl1").institution.name) == (ISIL, "Musterarchiv")
    change_set = ChangeSet.objects.get()
    undo(change_set, by=SYSTEM)
    assert not Unit.stored.exists() and not Institution.objects.exists()
    redo(change_set, by=SYSTEM)
    assert titles_in(unit("nl1")) == ["a", "b"]


def test_a_dry_run_reports_and_writes_nothing(ead):
    assert ead.load(finding_aid(c("a", more=terms("<subject>Mond</subject>"))), "--dry-run") == ["nl1"]
    assert "2 units read" in ead.report and "of which new: 1" in ead.report
    assert is_untouched()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (finding_aid(c("a"), c("b"))[:-40], "cut off: it ends in line 5"),
        ("\n<html><body/></html>", "Line 2: this is no EAD finding aid. It starts with the element “html”"),
        ("<ead><eadheader/></ead>", "no “archdesc”"),
        (finding_aid(holder=""), "Line 3: the file gives no ISIL"),
        (finding_aid("<c>" * 100 + "</c>" * 100), "Line 4: the units are nested more than 100"),
        (b"PK\x03\x04 broken", "The ZIP is damaged"),
    ],
)
def test_a_refusal_names_cause_and_line_and_leaves_nothing(ead, content, message):
    with pytest.raises(CommandError, match=message):
        ead.load(content)
    assert is_untouched()


def test_a_file_that_was_imported_before_is_refused(ead):
    ead.load(finding_aid(c("a")))
    with pytest.raises(CommandError, match=r"Line 3: this finding aid has already been imported.*--update"):
        ead.load(finding_aid(c("a")))


def test_a_file_without_ids_is_recognised_too(ead):
    content = finding_aid(c(None, "Briefe"), id="", eadid="muster")
    (collection,) = ead.load(content)
    with pytest.raises(CommandError, match="already been imported"):
        ead.load(content)
    assert ead.load(content, "--update") == [collection] and Unit.objects.count() == 2


def test_a_cancelled_import_leaves_nothing(ead, monkeypatch):
    monkeypatch.setattr(saving, "BATCH", 2)
    path = ead.file(finding_aid(*(c(f"u{n}", more=terms(f"<subject>{n}</subject>")) for n in range(6))))

    def progress(done, total, text):
        if Unit.stored.count() > 3:
            assert not Unit.objects.exists()
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        import_ead([path], by=SYSTEM, progress=progress)
    assert is_untouched()


def test_ids_that_clash_with_another_collection_or_each_other(ead, passes):
    darin = '<abstract type="Darin"><ref xlink:href="#c2">B</ref></abstract>'
    ead.load(finding_aid(c("c1"), c("c2"), id="ref1", eadid="one", title="Eins"))
    source = ead.file(finding_aid(c("c1", "A", did=darin), c("c2", "B"), id="ref1", eadid="two", title="Zwei"))
    (second,) = ead.load(source)
    assert said(f"{second}--c1", "enclosures") == [{"unit": f"{second}--c2"}]
    passes("check-ead", ead.export(second), "--strict")
    passes("ead-diff", source, ead.export(second, "full"))
    ead.load(source, "--update")
    assert "nothing to change" in ead.report

    (third,) = ead.load(finding_aid(c("x", "C"), c("x", "D"), c("7 a", "E"), id="nl3", title="Drei"))
    assert titles_in(unit(third)) == ["C", "D", "E"] and "another unit has, replaced: x" in ead.report
    assert said(f"{ISIL}_7_a", "as_imported") == [{"kind": "id", "text": "7 a"}]
    passes("check-ead", ead.export(third, "full"), "--profile", "ead")


def test_foreign_levels_fit_between_ours(ead):
    ead.load(
        finding_aid(
            c("s", None, c("f", None, c("x", level="otherlevel"), level="fonds"), level="series"),
            c("i", None, c("back"), level="item"),
        )
    )
    assert [unit(name).level for name in ("s", "f", "x", "i", "back")] == ["fonds", "fonds", "file", "item", "item"]


def test_one_record_for_each_number_and_one_link_for_all_roles(ead):
    writer, drawer = KUBIN.format("Verfasser", "Kubin, Alfred (1877-1959)"), KUBIN.format("ill", "Kubin, Alfred")
    ead.load(
        finding_aid(
            c("a", more=terms(writer, drawer)), c("b", more=terms(KUBIN.format("Adressat", "Kubin, A. [ermittelt]")))
        )
    )
    record = Record.objects.get()
    assert (str(record), record.is_incidental) == ("Kubin, Alfred (1877-1959)", True)
    assert said("a", "actors") == [{"record": record.pk, "roles": ["Verfasser", "Illustrator"]}]
    assert said("b", "actors") == [
        {"record": record.pk, "roles": ["Adressat"], "remark": "ermittelt", "as_found": "Kubin, A."}
    ]


def test_the_number_of_a_merged_record_leads_to_the_survivor(ead, institution):
    survivor = make_record("Kubin, Alfred")
    merge_records(make_record("Kubin, A.", gnd_id="118567365"), into=survivor, by=SYSTEM)
    ead.load(finding_aid(c("a", more=terms(KUBIN.format("Verfasser", "Kubin, Alfred")))))
    assert said("a", "actors")[0]["record"] == survivor.pk == Record.objects.get().pk


def test_only_numbers_and_genres_join_names_across_files(ead):
    names = terms(
        "<persname>Meier, Anna</persname>",
        "<persname>Meier, Anna (1900-1980)</persname>",
        '<persname source="KPE" authfilenumber="7">Unbekannt</persname>',
        '<corpname source="KPE" authfilenumber="7">Ein Verlag</corpname>',
        '<persname source="GND" authfilenumber="118567366">Falsch, Fritz</persname>',
        "<genreform>Brief</genreform>",
    )
    ead.load(finding_aid(c("a", more=names), c("b", more=names)))
    assert Record.objects.count() == 6 and "118567366" in ead.report
    ead.load(finding_aid(c("z", more=names), id="nl2", title="Zwei"))
    assert Record.objects.count() == 8 and not Record.objects.exclude(gnd_id=None).exists()


def test_an_internal_spelling_never_becomes_a_public_name(ead):
    secret = '<persname source="GND" authfilenumber="118567365">Geheim, Name (1801-1802)</persname>'
    ead.load(finding_aid(c("a", more=terms(secret), audience="internal")))
    assert not gate.public_records().exists()
    (second,) = ead.load(
        finding_aid(c("b", more=terms(KUBIN.format("Verfasser", "Kubin, Alfred"))), id="nl2", title="Zwei")
    )
    assert str(gate.public_records().get()) == "Kubin, Alfred"
    assert b"Geheim" not in ead.export(second).read_bytes()


def test_a_reference_to_an_internal_unit_is_internal(ead, passes):
    note = '<odd><p>Siehe <ref target="secret">Geheimakte</ref> dort.</p></odd>'
    darin = '<abstract type="Darin"><ref xlink:href="#secret">Geheimakte</ref></abstract>'
    ead.load(finding_aid(c("a", did=darin, more=note), c("secret", "Geheimakte", audience="internal")))
    delivery = ead.export("nl1")
    passes("check-ead", delivery, "--strict")
    assert b"Geheim" not in delivery.read_bytes() and b"secret" not in delivery.read_bytes()


@pytest.mark.parametrize(
    ("text", "public"),
    [
        ('Siehe <ref target="secret">Geheimakte</ref>.', "Siehe […]."),
        ('Siehe <ptr target="secret"/>.', "Siehe […]."),
        ('<persname audience="internal">Geheim</persname> schrieb es.', "[…] schrieb es."),
        ('Ein Brief. <emph audience="internal">Geheim.</emph> Mit Gruß.', "Ein Brief. Mit Gruß."),
    ],
)
def test_a_public_sentence_shows_where_an_internal_part_is_left_out(ead, passes, text, public):
    source = ead.file(finding_aid(c("a", more=f"<odd><p>{text}</p></odd>"), c("secret", audience="internal")))
    ead.load(source)
    assert said("a", "notes")[0] == {"text": f"<p>{public}</p>"}
    assert b"Geheim" not in ead.export("nl1").read_bytes()
    passes("ead-diff", source, ead.export("nl1", "full"))


def test_x3_entities_next_to_elements(ead):
    content = finding_aid(c("a", "Foto s&amp;w; aus <title>Licht &lt; Schatten</title>"))
    for _trip in range(3):
        with ead.empty_home():
            ead.load(content)
            assert unit("a").title == "Foto s&w; aus Licht < Schatten"
            content = ead.export("nl1", "full").read_bytes()
    assert b"aus <title>Licht &lt; Schatten</title>" in content


def test_x6_notes_beyond_paragraphs(ead, archivist):
    note = "<odd><head>Beilagen</head><list><item>Fahrkarte</item><item>Locke</item></list>"
    note += "<blockquote><p>Lebewohl</p></blockquote></odd>"
    ead.load(finding_aid(c("a", more=note)))
    assert said("a", "notes") == [
        {"text": "<ul><li>Fahrkarte</li><li>Locke</li></ul><p>Lebewohl</p>", "heading": "Beilagen"}
    ]
    assert [found(archivist, f"q={word}") for word in ("Fahrkarte", "Locke", "Lebewohl")] == [["a"]] * 3
    assert "lists or paragraphs: blockquote" in ead.report


def test_d1_text_without_a_normal_form(ead, archivist):
    ead.load(finding_aid(c("a", did="<unitdate>1931</unitdate>"), c("b", did="<unitdate>3 avril 1950</unitdate>")))
    assert said("a", "dates") == [{"text": "1931", "normal": "1931"}]
    assert said("b", "dates")[0]["normal"] == "1950-04-03"
    assert found(archivist, "first=1925&last=1935") == ["a"]


def test_d2_several_dates(ead, archivist):
    ead.load(finding_aid(c("a", did="".join(f"<unitdate>{date}</unitdate>" for date in ("1950", "1920-1940", "1932")))))
    assert (unit("a").first_day, unit("a").last_day) == (19200101, 19501231)
    assert found(archivist, "first=1935&last=1935") == found(archivist, "first=1950&last=1950") == ["a"]


def test_d3_end_before_start(ead, archivist, passes):
    ead.load(
        finding_aid(
            c("a", did='<unitdate normal="1960/1931">1960-1931</unitdate>'), c("b", did="<unitdate>1940</unitdate>")
        )
    )
    assert said("a", "dates") == [{"text": "1960-1931"}] and "Line 4, “a”: Dates that cannot be right" in ead.report
    assert found(archivist, "first=1925&last=1965") == ["b"]
    passes("check-ead", ead.export("nl1"), "--strict")


def test_ead3_maps_to_the_same_elements(ead):
    ead.load(
        '<ead xmlns="http://ead3.archivists.org/schema/"><control><recordid>r</recordid><maintenanceagency>'
        f'<agencycode>{ISIL}</agencycode></maintenanceagency></control><archdesc level="collection" id="nl1"><did>'
        '<unittitle>Papers</unittitle><unitdatestructured><daterange><fromdate standarddate="1920-04">'
        'April 1920</fromdate><todate standarddate="1931">1931</todate></daterange>'
        "</unitdatestructured><physdescset><physdescstructured>"
        "<quantity>3</quantity><unittype>boxes</unittype></physdescstructured></physdescset><langmaterial><languageset>"
        '<language langcode="rus">Russian</language><script scriptcode="Cyrl">Cyrillic</script>'
        "</languageset></langmaterial>"
        '<daoset><dao href="https://example.org/1"/></daoset><didnote audience="internal">Geheim</didnote></did>'
        '<controlaccess><persname identifier="https://d-nb.info/gnd/118567365" relator="aut"><part>Kubin</part>'
        '<part>Alfred</part><part localtype="dates">1877-1959</part></persname></controlaccess></archdesc></ead>'
    )
    assert said("nl1", "dates") == [{"text": "April 1920–1931", "normal": "1920-04/1931"}]
    assert said("nl1", "extent") == [{"text": "3 boxes"}]
    assert said("nl1", "scripts") == [{"text": "Cyrillic", "code": "Cyrl"}]
    assert said("nl1", "digital_copies") == [{"url": "https://example.org/1"}]
    assert said("nl1", "notes") == [{"text": "<p>Geheim</p>", "internal": True}]
    assert said("nl1", "actors")[0]["roles"] == ["Verfasser"]
    assert str(Record.objects.get(gnd_id="118567365")) == "Kubin, Alfred (1877-1959)"


def test_written_line_breaks_and_unknown_elements(ead):
    ead.load(finding_aid(c("a", more="<odd><p>eins(br)zwei&lt;lb/&gt;drei</p></odd><hausintern>Regal 4</hausintern>")))
    assert prose_text(said("a", "notes")[0]["text"]) == "eins\nzwei\ndrei"
    assert said("a", "unmapped") == [{"text": "Regal 4", "kind": "hausintern"}]
    assert "of which unmapped: 1 (25.0 %)" in ead.report
    assert b"Regal 4" in ead.export("nl1", "full").read_bytes() and b"Regal" not in ead.export("nl1").read_bytes()


def test_a_tektonik_makes_collections_that_findbuecher_fill(ead, shared):
    tektonik, findbuch = (shared / f"samples/ead/ddb/EAD_DDB_{name}_max_1.2.xml" for name in ("Tektonik", "Findbuch"))
    (collection,) = ead.load(tektonik)
    headings = [
        {"text": "Gliederungsüberschrift", "id": "Identifier_der_Klassifikation"},
        {"text": "Serientitel", "id": "Identifier_der_Bestandsserie"},
    ]
    assert said(collection, "tectonics") == headings
    assert ead.load(findbuch) == [collection] == ["Identifier_des_Findbuchs"]
    assert Unit.objects.count() == 5 and said(collection, "tectonics") == headings
    ead.load(tektonik)
    ead.load(findbuch, "--update")
    assert ChangeSet.objects.count() == 2


def test_a_tektonik_arranges_the_collections_that_are_here(ead):
    for name in ("x", "y", "z"):
        ead.load(finding_aid(id=name, title=name))
    archive = c(
        "archiv", None, c("h", "Nachlässe", c("z", "anders"), c("neu"), c("x"), level="class"), level="collection"
    )
    assert ead.load(finding_aid(archive, id="t").replace("<archdesc", '<archdesc type="Tektonik"')) == ["z", "neu", "x"]
    assert titles_in(None) == ["z", "y", "neu", "x"] and said("z", "tectonics") == [{"text": "Nachlässe", "id": "h"}]


def zipped(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


def test_a_zip_names_the_member_that_it_could_not_import(ead):
    members = {
        "a/1.XML": finding_aid(),
        "2.xml": "<ead>",
        "3.xml": finding_aid(id="nl2", title="Zwei"),
        "__MACOSX/._1.xml": "\0",
    }
    with pytest.raises(CommandError, match=r"^[^\n]*/2.xml: The file is cut off[^\n]*$"):
        ead.load(zipped(members))
    assert set(Unit.objects.values_list("identifier", flat=True)) == {"nl1", "nl2"}


def test_a_zip_past_the_limit_is_not_unpacked(ead, monkeypatch):
    monkeypatch.setattr(files, "LARGEST_UNPACKED", 1 << 20)
    with pytest.raises(CommandError, match="larger than 1 MB"):
        ead.load(zipped({"1.xml": finding_aid(), "2.xml": " " * (1 << 20)}))
    assert is_untouched()


SPLINTERS = [
    b"<c>",
    b"</c>",
    b"&",
    b"&x;",
    b"\0",
    b"\xff",
    b'"',
    b"<lb/>",
    b' audience="internal"',
    b"<![CDATA[",
    b"9999",
    b"/",
]


@settings(max_examples=60)
@given(seed=st.integers(0, 10**6), is_zipped=st.booleans())
def test_damaged_input_ends_in_a_result_or_a_message(ead, shared, seed, is_zipped):
    dice = random.Random(seed)
    name = dice.choice(
        ["kalliope/ead_DE-2490_67562.xml", "ddb/EAD_DDB_Tektonik_max_1.2.xml", "foreign/atom-crispien.xml"]
    )
    content = (shared / "samples/ead" / name).read_bytes()
    content = zipped({"1.xml": content}) if is_zipped and seed % 3 == 0 else content
    for _damage in range(dice.randint(1, 3)):
        start = dice.choice([dice.randrange(len(content)), content.find(b'="', dice.randrange(len(content))) + 2])
        content = content[:start] + dice.choice([b"", *SPLINTERS]) + content[start + dice.choice([0, 0, 1, 3, 400]) :]
    with ead.empty_home():
        try:
            collections = ead.load(content, "--isil", ISIL)
        except CommandError as refusal:
            assert "file-" in str(refusal) and is_untouched()
        else:
            assert all(ead.export(collection, "full").stat().st_size for collection in collections)
