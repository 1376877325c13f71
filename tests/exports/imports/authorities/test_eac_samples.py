"""Every sample, in and out in both versions, and once more through a second installation's eyes."""

import re
import unicodedata

from lxml import etree

from authority.models import Record, Relation
from core.db.projections import find_damage
from core.models import ChangeSet
from tests.exports.imports.authorities.conftest import FILES

OWN_FILES = sorted(FILES.glob("eac-*.xml"))
SAID = ("part", "date", "fromDate", "toDate", "relationEntry", "p", "item", "event", "abstract", "term", "placeEntry")
SAID += ("placeName", "addressLine", "head")
NON_SORT_MARKS = {0x98: None, 0x9C: None}


def tidy(text):
    return " ".join(unicodedata.normalize("NFC", text).translate(NON_SORT_MARKS).split())


def said_in(path):
    for node in etree.parse(path).iter(*(f"{{*}}{name}" for name in (*SAID, "cpfRelation", "resourceRelation"))):
        around = [node, *node.iterancestors()]
        names = {etree.QName(one).localname for one in around}
        if names & {"objectXMLWrap", "localControl", "echoedSearchRetrieveRequest"}:
            continue
        if any(one.get("audience") == "internal" for one in around):
            continue
        if etree.QName(node).localname in SAID:
            yield from map(tidy, node.itertext())
            yield from re.sub(r"(?<=^\d{4})(-?00){2}", "", node.get("standardDate", "")).split("/")
        yield node.get("{http://www.w3.org/1999/xlink}href", "").strip()


def content_of(roots):
    values = [value for root in roots for node in root.iter() for value in node.attrib.values()]
    return tidy(" ".join(["".join(root.itertext()) for root in roots] + values))


def undo_last(run):
    run("undo", ChangeSet.objects.first().pk)
    assert not Record.objects.exists()


def test_requirement_30_every_sample_exports_valid_and_loses_nothing(shared, run, exported, tmp_path):
    samples, lost = sorted(shared.glob("samples/eac/*/*.xml")), {}
    assert len(samples) >= 16
    for sample in samples + OWN_FILES:
        identifiers, said = run("import_eac", sample).split(), set(said_in(sample))
        for version in ("2010", "2.0"):
            roots = [exported(identifier, version) for identifier in identifiers]
            content = content_of(roots)
            lost[sample, version] = [text for text in said if text not in content]
        undo_last(run)
        for number, root in enumerate(roots):
            (tmp_path / f"{number}.xml").write_bytes(etree.tostring(root))
        identifiers = run("import_eac", *(tmp_path / f"{number}.xml" for number in range(len(roots)))).split()
        content = content_of([exported(identifier) for identifier in identifiers])
        lost[sample, "again"] = [text for text in said if text not in content]
        undo_last(run)
    assert {(path.name, step): texts[:8] for (path, step), texts in lost.items() if texts} == {}


def test_requirement_31_importing_again_changes_nothing(shared, run, exported, institution, tmp_path):
    samples = sorted(shared.glob("samples/eac/*/*.xml"))
    identifiers = run("import_eac", *samples).split()
    counts = Record.objects.count(), Relation.objects.count(), ChangeSet.objects.count()
    assert counts[0] == 16  # Arendt and Boswell come twice, and one file holds three records
    assert run("import_eac", *samples).split() == identifiers
    own = []
    for number, identifier in enumerate(identifiers):
        for version in ("2010", "2.0"):
            own.append(tmp_path / f"{number}-{version}.xml")
            own[-1].write_bytes(etree.tostring(exported(identifier, version)))
    assert run("import_eac", *own).split() == identifiers
    assert list(ChangeSet.objects.all()[: ChangeSet.objects.count() - counts[2]].values_list("changes__label")) == []
    assert (Record.objects.count(), Relation.objects.count(), ChangeSet.objects.count()) == counts
    numbers = dict(Record.objects.exclude(gnd_id=None).values_list("gnd_id", "name"))
    assert numbers.keys() == {"11850391X", "2028884-0", "118540238", "118584618"}
    assert str(Record.objects.get(gnd_id="11850391X")) == "Arendt, Hannah (1906-1975)"
    assert find_damage() == []
