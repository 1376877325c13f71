import io
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from authority.gnd.entities import RELATIONS
from authority.models import Record
from authority.operations.add_record import add_record
from authority.operations.relate_records import add_relation
from core.accounts.rights import SYSTEM
from core.errors import Refused
from exports.formats.eac.export import export_actor, export_actors, export_public_actor
from exports.formats.eac.mapping import Version
from tests.makers import described, link, make_record, make_unit


def text_of(root):
    return etree.tostring(root, encoding="unicode")


@pytest.mark.parametrize("version", Version)
def test_requirement_30_nothing_internal_leaves(collection, make_user, exported, valid, version):
    elements = described(name="Muster, Erna", maintenance_notes="GEHEIM", existence="ca. 1877-1959")
    elements["variant_names"] = [{"text": "GEHEIM", "internal": True}]
    erna = add_record("person", elements, by=make_user("archivist", "GEHEIM"))
    hidden, waiting = make_record("GEHEIM", is_publishable=False), make_record("GEHEIM", is_incidental=True)
    for other in (hidden, waiting, make_record("Muster, Otto")):
        add_relation(erna, "parent", other, by=SYSTEM)
    make_unit(collection, "Offener Brief", actors=[link(erna, "Verfasserin"), link(hidden)])
    make_unit(collection, "GEHEIM", actors=[link(erna, internal=True)])
    make_unit(collection, "GEHEIM", audience="internal", actors=[link(erna), link(waiting)])
    text = text_of(root := exported(erna.identifier, version))
    assert "GEHEIM" not in text
    assert all(said in text for said in ("Offener Brief", "creatorOf", "Muster, Otto"))
    assert root.findtext(".//{*}fromDate") == "ca. 1877"
    export_actors(collection, version, file := io.BytesIO())
    with zipfile.ZipFile(file) as archive:
        assert archive.namelist() == [f"{erna.identifier}.xml"]
        assert "GEHEIM" not in text_of(valid(archive.read(archive.namelist()[0]), version))


def test_a_record_that_is_not_public_says_so_and_stays_so(run, exported, tmp_path):
    record = make_record("Muster", is_publishable=False)
    root = exported(record.identifier)
    assert root.findtext(".//{*}publicationStatus") == "inProcess"
    with pytest.raises(Refused):
        export_public_actor(record, Version.V2010)
    root.find(".//{*}recordId").text = "elsewhere"
    (tmp_path / "a.xml").write_text(text_of(root), encoding="utf-8")
    run("import_eac", tmp_path / "a.xml")
    assert not Record.objects.get(identifier="elsewhere").is_publishable


def test_a_record_from_the_gnd_exports_what_the_gnd_says(exported):
    record = make_record("Arendt, Hannah", gnd_id="11850391X")
    make_record("GEHEIM", gnd_id="118540238", is_publishable=False)
    stated = [{"text": "Amt", "number": "2028884-0", "role": "employer"}]
    stated += [{"text": "GEHEIM", "number": "118540238", "role": "teacher"}]
    Record.objects.filter(pk=record.pk).update(from_gnd={"occupations": [{"text": "Philosophin"}], RELATIONS: stated})
    text = text_of(exported("11850391X"))
    assert "Philosophin" in text
    assert "https://d-nb.info/gnd/2028884-0" in text
    assert "GEHEIM" not in text


_TYPED = st.text("aä1 %#:[]<&/-", min_size=1, max_size=8).filter(str.strip)
_DATES = st.sampled_from(["", "1900", "ab 1950", "bis 3.4.1901", "19. Jh.", "2150", "o. D.", "1900; 1905", "0800-0814"])


@settings(max_examples=20)
@given(_TYPED, _DATES)
def test_whatever_is_typed_exports_valid(institution, valid, word, dates):
    term, prose = (
        {"text": word, "dates": dates, "note": word},
        '<ul><li><a href="http://x/%">a</a><ol><li>b</li></ol></li></ul>',
    )
    elements = {name: [term] for name in ("occupations", "functions", "mandates", "legal_status")}
    elements |= {name: [term | {"kind": word}] for name in ("places", "characteristics", "resources")}
    elements |= {name: [{"text": word, "kind": word}] for name in ("codes", "identifiers", "variant_names")}
    elements |= {name: [{"text": prose, "heading": word}] * 2 for name in ("history", "structure", "context")}
    elements |= {name: [{"text": word}] for name in ("languages", "scripts", "rules", "sources")}
    elements["parallel_names"] = [{"text": word, "language": word}]
    elements["standardised_names"] = [{"text": word, "rules": word}]
    elements["existence"] = [{"text": dates or word, "kind": word}, {"normal": "1900/.."}]
    record = make_record(word, "body", elements=elements)
    add_relation(record, "owner", name=word, url="https://example.org/" + word, dates=dates, by=SYSTEM)
    for role, kind in (("associate", "place"), ("performs", "function"), ("architect_of", "object")):
        add_relation(record, role, make_record(word, kind), by=SYSTEM)
    for version in Version:
        assert valid(export_actor(record, version), version).findtext(".//{*}part") == record.name
