"""What another installation makes of our export."""

import lxml.html
import pytest
from lxml import etree

from authority.gnd.lookup import get_entity
from authority.models import Record, Relation
from authority.operations.edit_record import edit_record
from authority.operations.pick_record import record_for_entity
from authority.operations.refresh_from_gnd import refresh_records
from authority.operations.relate_records import add_relation
from authority.relations.roles import relations_of
from authority.store.records import reloaded
from core.accounts.rights import SYSTEM
from exports.formats.eac.export import export_public_actor
from exports.formats.eac.mapping import Version
from portal.addresses import record_url
from tests.gnd import WEIMAR
from tests.makers import described, make_record

TIES = [("born_in", "place", "Weimar"), ("died_in", "place", "Bad Berka"), ("architect_of", "object", "Gartenhaus")]
TIES += [("associate", "function", "Zensur"), ("associate", "event", "Lesung")]


@pytest.mark.parametrize("version", Version)
def test_relations_to_places_and_other_terms_stay_relations(elsewhere, run, exported, tmp_path, version):
    def person():
        erna = make_record(
            "Muster, Erna", elements=described(places="Jena", web_links=[{"url": "https://erna.example"}])
        )
        for role, kind, name in TIES:
            other = make_record(name, kind, gnd_id=WEIMAR if name == "Weimar" else None)
            add_relation(erna, role, other, note="laut Pass", dates="1877", by=SYSTEM)
        return [erna]

    files = elsewhere(person, version)
    weimar = make_record("Weimar", "place", gnd_id=WEIMAR)
    erna = Record.objects.get(identifier=run("import_eac", *files).strip())
    found = {(one.role.key, one.name, one.note, one.dates) for one in relations_of(erna.pk)}
    assert found == {(role, name, "laut Pass", "1877") for role, _kind, name in TIES}
    assert Relation.objects.get(role="born_in").target == weimar
    assert (erna.description["places"], "resources" in erna.description) == ([{"text": "Jena"}], False)
    assert erna.description["web_links"] == [{"url": "https://erna.example"}]
    (path := tmp_path / "again.xml").write_bytes(etree.tostring(exported(erna.identifier, version)))
    run("import_eac", path)
    assert Relation.objects.count() == len(TIES)


@pytest.mark.parametrize("version", Version)
def test_a_local_control_keeps_its_term(run, eac_file, exported, version):
    def terms(root):
        return [(node.get("localType"), *" ".join(node.itertext()).split()) for node in root.iter("{*}localControl")]

    controls = """<localControl localType="niveau_de_detail"><term>Complète</term></localControl>
        <localControl localType="Redaktion"><term>geprüft</term><date>2020</date></localControl>
        <localControl localType="Vermerk" audience="intern"><term>GEHEIM</term></localControl></control>"""
    path = eac_file("a", "Muster")
    path.write_text(path.read_text().replace("</control>", controls), encoding="utf-8")
    run("import_eac", path)
    level, _fingerprint, *others = terms(exported("a", version))
    assert (level, others) == (("niveau_de_detail", "Complète"), [("Redaktion", "geprüft", "2020")])
    record = Record.objects.get()
    assert "Redaktion" not in export_public_actor(record, version).decode()
    edit_record(record, {"detail_level": [record.description["detail_level"][0] | {"text": "minimal"}]}, by=SYSTEM)
    assert ("niveau_de_detail", "Complète") not in terms(exported("a", version))


@pytest.mark.parametrize("version", Version)
@pytest.mark.parametrize("number", ["2004604-2", "117211729", "1072719991"])
def test_what_the_file_had_from_the_gnd_shows_once(gnd, elsewhere, run, archivist_client, version, number):
    entity = get_entity(number)
    files = elsewhere(lambda: [record_for_entity(entity, entity.kinds, by=SYSTEM, is_incidental=False)], version)
    record = Record.objects.get(identifier=run("import_eac", *files).strip())
    refresh_records([record.pk], by=SYSTEM)
    pages = [archivist_client.get(record.get_absolute_url()), archivist_client.get(record_url("", record.identifier))]
    for page in pages:
        shown = lxml.html.fromstring(page.text).xpath("string(//main)")
        assert shown.count(entity.texts("history")[0][3:30]) == 1
    assert lxml.html.fromstring(pages[0].text).xpath("//*[@aria-labelledby='from-gnd']//dt/text()") == []
    both = reloaded(record).combined
    assert len(both["variant_names"]) == len(entity.description["variant_names"])
    assert [s.get("url") for s in both["identifiers"][1:]].count(entity.description["identifiers"][0]["url"]) == 1
    assert len(both["identifiers"]) == 1 + len(entity.description["identifiers"])


def test_the_history_of_an_import_is_one_short_line(run, eac_file, archivist_client):
    parties = ("b", "c", "d")
    ties = "".join(f'<cpfRelation xlink:href="{p}"><relationEntry>{p}</relationEntry></cpfRelation>' for p in parties)
    run("import_eac", eac_file("a", "Muster", f"<relations>{ties}</relations>"))
    run("import_eac", *(eac_file(party, party) for party in parties))
    page = lxml.html.fromstring(archivist_client.get(Record.objects.get(name="Muster").get_absolute_url()).text)
    lines = [line.text_content().strip().splitlines()[0] for line in page.xpath("//*[@aria-labelledby='changes']//li")]
    assert lines == ["Normdatensätze importiert: Beziehung", "Normdatensätze importiert"]
