"""Deliveries name a work's authors, and how a unit relates to it."""

import pytest

from authority.models import Record
from authority.operations.edit_record import edit_record
from authority.operations.relate_records import add_relation
from cataloguing.models import Unit
from cataloguing.operations.load_demo import load_demo
from core.accounts.rights import SYSTEM
from core.db.projections import find_damage
from core.history.undo import undo
from core.models import ChangeSet
from tests.makers import described, link, make_record, make_unit
from tests.targets import made, select

pytestmark = pytest.mark.database


def test_the_demos_work_is_delivered_with_author_and_relation(ead, passes):
    demo = load_demo()
    passes("check-ead", file := ead.export(demo.identifier), "--profile", "kalliope", "--strict")
    citations = ["".join(node.itertext()) for node in select(file.read_bytes(), "//e:bibref")]
    assert "Wolkenstieg, Ottilie: Kleiner Wolkenatlas [Übersetzung]" in citations
    assert "Wolkenstieg, Ottilie: Kleiner Wolkenatlas [Übersetzung]" in made("ddb", demo).decode()
    fields = select(made("marc", demo), "//*[@tag='700'][*[@code='t']]")
    assert ["Rezension", "Wolkenstieg, Ottilie", "Kleiner Wolkenatlas"] in [[s.text for s in f] for f in fields]


def test_an_import_links_the_authors_and_its_undo_takes_them_away(ead, shared):
    ead.load(shared / "samples/ead/kalliope/ead_DE-1a_997.xml")
    hamlet = Record.objects.get(name__startswith="Die tragische Geschichte von Hamlet")
    assert {"Hauptmann, Gerhart", "Craig, Edward Gordon"} < {one.target.name for one in hamlet.relations.all()}
    assert find_damage() == []
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert not Record.objects.exists()


def test_an_export_from_before_a_change_of_authors_updates_no_link(ead, collection):
    work, author = make_record("Faust", "work"), make_record("Goethe")
    add_relation(work, "author", author, by=SYSTEM)
    unit = make_unit(collection, "Abschrift", works=[link(work, "Fassung")])
    files = [ead.export(collection.identifier, profile) for profile in ("kalliope", "full")]
    edit_record(author, described(name="Goethe, Johann Wolfgang von"), by=SYSTEM)
    add_relation(work, "author", make_record("Eckermann"), by=SYSTEM)
    for file in files:
        ead.load(file.read_bytes().replace(b"Abschrift", b"Kopie"), "--update")
        updated = Unit.objects.get(pk=unit.pk)
        assert (updated.title, updated.description["works"]) == ("Kopie", unit.description["works"])


def test_a_withdrawn_author_is_internal_in_the_full_export_and_missing_elsewhere(collection):
    work = make_record("Faust", "work")
    add_relation(work, "author", make_record("Geheim, Gerd", is_publishable=False), by=SYSTEM)
    make_unit(collection, "Abschrift", works=[link(work)])
    assert select(made("full", collection), "//e:bibref/*[@audience='internal']/text()") == ["Geheim, Gerd"]
    assert [name for name in ("kalliope", "marc") if b"Geheim" in made(name, collection)] == []


def test_an_import_makes_one_record_for_a_name_that_its_collection_has_in_public(ead, institution):
    def copy(title, author, audience="external"):
        work = f"<bibref><persname role='Autor'>{author}</persname>: <title>{title}</title></bibref>"
        did, named = f"<did><unittitle>{title}</unittitle></did>", f"<head>Werktitel</head><p>{work}</p>"
        return f"<c level='item' audience='{audience}'>{did}<controlaccess>{named}</controlaccess></c>"

    closed = "<c level='item' audience='internal'><did><unittitle>Akte</unittitle>{}</did></c>"
    actor = "<origination><persname role='{}'>{}</persname></origination>"
    copies = [copy("Eins", "Marder, Mia"), copy("Zwei", "Nerz, Nils"), copy("Drei", "Nerz, Nils")]
    copies += [closed.format(actor.format("Verfasser", "Kauz, Karl")), copy("Vier", "Kauz, Karl")]
    ead.load(
        "<ead xmlns='urn:isbn:1-931666-22-9'><eadheader><eadid>x</eadid></eadheader><archdesc level='collection'>"
        f"<did><unittitle>Nachlass</unittitle>{actor.format('Bestandsbildner', 'Marder, Mia')}</did>"
        f"<dsc>{''.join(copies)}</dsc></archdesc></ead>",
        *("--isil", institution.isil),
    )
    persons = Record.objects.filter(kind="person")
    works = sorted((person.name, person.inverse_relations.count()) for person in persons)
    assert works == [("Kauz, Karl", 0), ("Kauz, Karl", 1), ("Marder, Mia", 1), ("Nerz, Nils", 2)]
