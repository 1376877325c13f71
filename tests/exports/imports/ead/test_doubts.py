"""What the import of a finding aid must not take without a word."""

import pytest

from authority.models import Record
from cataloguing.models import Unit
from cataloguing.visibility.reading import Edition, walk
from tests.exports.finding_aids import HOLDER, c, finding_aid, said, terms, unit
from tests.exports.imports.pages import upload_ead
from tests.makers import make_unit

GOETHE = '<persname source="GND" authfilenumber="118540238">Goethe, Johann Wolfgang von</persname>'


@pytest.mark.parametrize(
    ("part", "line"),
    [
        (terms(GOETHE.replace("Goethe, Johann Wolfgang von", "Schiller, Friedrich")), "“Schiller, Friedrich” has the"),
        (terms(GOETHE.replace("persname", "geogname")), "“Goethe, Johann Wolfgang von” has the number"),
        (terms("<persname>dto.</persname>"), "Ditto marks and descriptions in the place of a name"),
        ('<did><unitdate normal="1931">1921</unitdate></did>', "Dates whose normal form contradicts their text"),
    ],
)
def test_a_doubt_is_reported_with_its_unit(ead, part, line):
    ead.load(finding_aid(c("a", more=terms(GOETHE)), c("b", more=part)))
    assert f"“b”: {line}" in ead.report and "“a”" not in ead.report


def test_a_doubt_about_a_name_is_reported_once(ead):
    ead.load(finding_aid(*(c(name, did="<origination>18. Division</origination>") for name in "abc")))
    assert (ead.report.count("taken as corporate bodies"), "18. Division (3 ×)" in ead.report) == (1, True)


@pytest.mark.parametrize(
    "part",
    [
        "<odd><head>Nicht öffentlich</head><p>GEHEIM</p></odd>",
        '<scopecontent Audience="internal"><p>GEHEIM</p></scopecontent>',
        '<scopecontent><p>offen <emph AUDIENCE="internal">GEHEIM</emph></p></scopecontent>',
        '<c level="item" Audience="internal"><did><unittitle>GEHEIM</unittitle></did></c>',
    ],
)
def test_other_ways_to_say_internal(ead, part):
    ead.load(finding_aid(c("a", more=part)))
    public, full = (
        str([u.description for u in walk(Unit.objects.get(parent=None), edition)])
        for edition in (Edition.PUBLIC, Edition.FULL)
    )
    assert ("GEHEIM" in public, "GEHEIM" in full) == (False, True)


def test_a_closure_that_was_reworded_in_our_full_export_is_reported(ead, collection):
    make_unit(collection, "Akte", closure=[{"until": "2052-12-31"}])
    full = ead.export(collection.identifier, "full").read_bytes()
    ead.load(full, "--update")
    assert "Closure periods" not in ead.report
    ead.load(full.replace(b"31.12.2052", b"31.12.2070"), "--update")
    assert "“Akte”: Closure periods whose wording was changed" in ead.report


def test_a_name_that_was_split_stays_so_in_the_next_update(archivist_client):
    couple = "<persname>Ast, Udo und Ida</persname>"
    page = upload_ead(archivist_client, finding_aid(c("a", more=terms(couple))))
    assert "als einer übernommen" in page.text()
    page.decide("Ast, Udo und Ida", names="Ast, Udo\nAst, Ida")
    assert "als einer übernommen" not in page.refresh().confirm().text()
    upload_ead(archivist_client, finding_aid(c("a", more=terms(f"{couple}<persname>Birk, Eva</persname>")))).confirm()
    assert [record.name for record in Record.objects.order_by("pk")] == ["Ast, Udo", "Ast, Ida", "Birk, Eva"]
    assert len(Unit.objects.get(identifier="a").description["actors"]) == 3


def test_the_page_of_an_undone_import_does_not_call_it_saved(archivist_client):
    done = upload_ead(archivist_client, finding_aid(c("a"))).confirm()
    archivist_client.post(done.html().xpath("//form[@data-confirm]/@action")[0])
    assert ("Rückgängig gemacht" in done.text(), "ist gespeichert" in done.text()) == (True, False)


def repository(name, isil=""):
    number = f' source="ISIL" authfilenumber="{isil}"' if isil else ""
    return f"<repository><corpname{number}>{name}</corpname></repository>"


@pytest.mark.parametrize("top", ["", repository("Unser Haus")])
def test_other_holders_are_kept_where_the_top_gives_no_isil(ead, institution, top):
    holders = {
        "a": repository("HAAB", "DE-32"),
        "b": "<repository>Privatbesitz Meier</repository>",
        "c": repository(institution.name),
        "d": repository("Anders genannt", institution.isil),
        "e": top,
    }
    content = finding_aid(*(c(name, did=did) for name, did in holders.items()), holder=top)
    ead.load(content.replace("<eadid>", f'<eadid mainagencycode="{institution.isil}">'))
    assert unit("nl1").institution == institution
    kept = [said(name, "holder") for name in ("nl1", *holders)]
    assert kept == [[], [{"text": "HAAB", "isil": "DE-32"}], [{"text": "Privatbesitz Meier"}], [], [], []]
    assert ead.report.count("name another holder") == 2
    assert (f"Unser Haus → {institution.name}" in ead.report) == bool(top)
    assert b"HAAB" in ead.export("nl1").read_bytes()


def test_a_second_holder_is_kept_although_an_earlier_unit_had_it(ead):
    ead.load(finding_aid(c("a", did=repository("Zweites Haus")), c("b", did=HOLDER + repository("Zweites Haus"))))
    assert said("b", "unmapped") == [{"text": "Zweites Haus", "kind": "repository"}]


@pytest.mark.parametrize(
    "part",
    [
        '<physloc label="Wort">Regal 3</physloc>',
        '<langmaterial label="Wort">Deutsch</langmaterial>',
        '<physdesc label="Wort"><extent>3 Bl.</extent></physdesc>',
        '<physdesc label="Wort">3 Bl.</physdesc>',
        '<physdesc><dimensions type="Wort">3 cm</dimensions></physdesc>',
        '<origination label="Wort"><persname role="Verfasser">Ast, Udo</persname></origination>',
        '<repository><corpname authfilenumber="Wort">Fremdes Haus</corpname></repository>',
        '<unitid identifier="Wort"/>',
        '<daogrp xlink:title="Wort"><daoloc xlink:href="https://example.org/a"/></daogrp>',
        '<odd type="Wort"><head>Kopf</head><p>Text</p></odd>',
    ],
)
def test_an_attribute_that_is_left_out_is_reported(ead, part):
    ead.load(finding_aid(c("a", did=part)))
    assert "Wort" in ead.report


def test_what_is_no_name_is_a_note_and_whole_names_are_taken_apart(ead):
    names = ("ders.", "einen Freund", "Ast, Udo und Birk, Eva", "Thurn und Taxis, Marie von")
    actors = terms(*(f'<persname role="Adressat">{name}</persname>' for name in names))
    ead.load(finding_aid(c("a", did="<note><p>k.A.</p></note>", more=actors)))
    assert [record.name for record in Record.objects.order_by("name")] == ["Ast, Udo", "Birk, Eva", names[-1]]
    assert said("a", "notes") == [{"text": f"<p>{name}</p>", "heading": "Adressat"} for name in names[:2]]
    assert "taken apart: Ast, Udo und Birk, Eva" in ead.report and "note: k.A." in ead.report
