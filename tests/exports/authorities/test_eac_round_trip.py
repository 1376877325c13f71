"""What another installation makes of our export."""

import pytest
from lxml import etree

from authority.models import Record, Relation
from authority.operations.edit_record import edit_record
from authority.operations.relate_records import add_relation
from authority.relations import relations_of
from core.rights import SYSTEM
from exports.eac.export import export_public_actor
from exports.eac.mapping import Version
from tests.gnd import WEIMAR
from tests.makers import described, make_record

TIES = [("born_in", "place", "Weimar"), ("died_in", "place", "Bad Berka"), ("architect_of", "object", "Gartenhaus")]
TIES += [("associate", "function", "Zensur"), ("organiser", "event", "Lesung")]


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
