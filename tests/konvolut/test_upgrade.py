"""A home and a backup that the first release itself has written open whole."""

import csv

import pytest

from tests.installation import Installation, has_first_release, new_database, unpack_first_release

pytestmark = pytest.mark.database

# Runs in the first release, so it may use what that one kept internal.
DAYS_WORK = """
from konvolut import api
from cataloguing.operations.add_letter import add_letter
from core.jobs import start_job
from core.models import ChangeSet, Institution, User
from exports.tables.jobs import export

demo = api.find_unit("DEMO 1")
users = []
for name, institution in (("erna", demo.institution), ("otto", Institution.objects.create(isil="DE-2b", name="B"))):
    users.append(User.objects.create_user(name))
    users[-1].memberships.create(institution=institution, role="archivist")
erna, otto = users
person = api.add_record("person", {"name": [{"text": "Muster, Mia"}]}, by=erna)
api.edit_record(person, {"history": [{"text": "<p>Vertraulich</p>", "internal": True}]}, by=otto)
letter = add_letter(demo, {"writers": [{"record": person.pk}], "dates": [{"text": "1921"}]}, by=erna)
api.delete_units([api.add_unit(demo, "item", {"title": [{"text": "Gelöscht"}]}, by=erna)], by=erna)
api.edit_unit(letter, {"dates": [{"text": "Ostern 1922"}]}, by=erna)
start_job(export, title="Tabelle", by=erna, institution_id=demo.institution_id, unit=demo.pk, kind="csv")
print(person.identifier, ChangeSet.objects.latest("pk").pk)
"""
AFTERWARDS = """
from authority.sharing.access import as_read_by
from core.history.trash import restore, trash_for
from core.history.undo import undo
from core.models import ChangeSet
from exports.models.deliveries import Delivery
from konvolut import api

erna, otto = api.find_account("erna"), api.find_account("otto")
print(*("history" in as_read_by(by, api.find_record("{person}")).description for by in (erna, otto)))
undo(ChangeSet.objects.get(pk={last_change}), by=erna)
restore(trash_for(erna).get(), by=erna)
api.edit_record(api.find_record("{person}"), {{"name": [{{"text": "Muster, Maria"}}]}}, by=erna)
for unit in list(api.children_of(api.find_unit("{demo}")))[-2:]:
    print(unit.title, unit.date_text)
print(list(Delivery.objects.get().manifest["units"].values())[-1][2])
"""
WAITING_JOB = """
from core.jobs.worker import run_next
from core.models import Job

run_next()
print(*Job.objects.values_list("name", "state", "error").get())
"""


@pytest.fixture
def first_release(tmp_path):
    if not has_first_release():
        pytest.skip("needs a clone with the project's history")
    return unpack_first_release(tmp_path / "first")


def in_python(installation, program):
    return installation.run("shell", "--no-imports", "--command", program)


def test_home_and_backup_keep_their_descriptions_history_and_trash(installation, first_release, tmp_path):
    old = Installation(installation.home, installation.settings["DATABASE_URL"], first_release)
    demo = old.run("load_demo").strip()
    person, last_change = in_python(old, DAYS_WORK).split()
    export = ("export_ead", demo, "--profile", "full")
    before = old.run(*export, "--keep")
    old.run("backup", tmp_path / "old.zip")

    with new_database() as url:
        restored = Installation(tmp_path / "restored", url)
        restored.run("restore", tmp_path / "old.zip")
        for site in (installation, restored):
            assert site.run(*export) == before
            shown = in_python(site, AFTERWARDS.format(demo=demo, person=person, last_change=last_change))
            assert shown.splitlines() == [
                "False True",
                "Brief von Maria Muster an Unbekannt 1921",
                "Gelöscht ",
                "Brief von Mia Muster an Unbekannt",
            ]
            site.run("verify")
    assert in_python(installation, WAITING_JOB).split() == ["export_table", "done"]


def test_the_first_release_restores_the_backup_from_before_the_upgrade(installation, first_release, tmp_path):
    old = Installation(installation.home, installation.settings["DATABASE_URL"], first_release)
    export = ("export_ead", old.run("load_demo").strip(), "--profile", "full")
    before = old.run(*export)
    installation.run("verify")
    with new_database() as url:
        gone_back = Installation(tmp_path / "back", url, first_release)
        gone_back.run("restore", *installation.home.glob("backups/*-upgrade.zip"))
        assert gone_back.run(*export) == before


def test_the_figures_tell_the_first_releases_imports_from_its_own_work(installation, first_release, tmp_path):
    old = Installation(installation.home, installation.settings["DATABASE_URL"], first_release)
    demo = old.run("load_demo").strip()
    loaded = int(in_python(old, "from cataloguing.models import Unit; print(Unit.objects.count())"))
    in_python(old, DAYS_WORK)
    (tmp_path / "list.csv").write_text("Titel\nEins\nZwei\n", encoding="utf-8")
    old.run("import_table", tmp_path / "list.csv", "--into", demo)
    counted = {tuple(row[1:3]): row[5] for row in csv.reader(installation.run("export_statistics").splitlines())}
    assert counted["Hier verzeichnet, nach Stufe", "Insgesamt"] == "1"
    assert counted["Importiert, nach Stufe", "Insgesamt"] == str(loaded + 2)


def test_another_systems_table_that_the_first_release_took_is_no_error_again(installation, first_release, shared):
    old = Installation(installation.home, installation.settings["DATABASE_URL"], first_release)
    demo = old.run("load_demo").strip()
    command, export = ("import_table", shared / "samples/tables/atom-isad.csv", "--into", demo), ("export_ead", demo)
    old.run(*command)
    before = installation.run(*export)
    installation.run(*command)
    assert installation.run(*export) == before


TYPED_AUTHORS = """
from core.models import ChangeSet
from konvolut import api

demo = api.find_unit("DEMO 1")
api.add_record("person", {"name": [{"text": "Muster, Mia"}]}, by=None)
api.add_record("person", {"name": [{"text": "Kubin, Alfred"}]}, gnd_id="118567365", by=None)
first = ChangeSet.objects.latest("pk").pk
for title, audience, parts in (
    ("Mit Nummer", "external", {"author": "Kubin, A.", "author_gnd_id": "118567365"}),
    ("Mit Namen", "external", {"author": "Muster, Mia"}),
    ("Verborgen", "internal", {"author": "Geheim, Gerd"}),
):
    work = api.add_record("work", {"name": [{"text": title}]}, by=None)
    api.add_unit(demo, "item", {"works": [{"record": work.pk, **parts}]}, audience=audience, by=None)
disputed = api.add_record("work", {"name": [{"text": "Gedichte"}]}, by=None)
for parts in ({"author": "Muster, Mia"}, {"author": "Anders, Anne"}, {}):
    api.add_unit(demo, "item", {"works": [{"record": disputed.pk, **parts}]}, audience="external", by=None)
print(first, ChangeSet.objects.latest("pk").pk)
"""
LINKED_AUTHORS = """
from authority.models import Record, Relation
from authority.relations.roles import Roles
from cataloguing.visibility import gate
from core.accounts.rights import SYSTEM
from core.history.undo import undo
from core.models import ChangeSet
from core.vocabularies.lists import terms_of

for one in Relation.objects.filter(role="author"):
    namesakes = Record.objects.filter(name=one.target.name).count()
    print(one.source, one.target, namesakes, one.target in gate.public_records(), sep="|")
print(Roles().side("author", True).label, terms_of("work_roles")[0])
for change_set in ChangeSet.objects.filter(pk__gt={}, pk__lte={}).order_by("-pk"):
    undo(change_set, by=SYSTEM)
print(Relation.objects.filter(role="author").count())
"""


def test_typed_authors_become_linked_ones_and_their_history_can_be_undone(installation, first_release, tmp_path):
    old = Installation(installation.home, installation.settings["DATABASE_URL"], first_release)
    export = ("export_ead", old.run("load_demo").strip(), "--profile", "full")
    change_sets = in_python(old, TYPED_AUTHORS).split()
    before = old.run(*export)
    old.run("backup", tmp_path / "old.zip")
    with new_database() as url:
        restored = Installation(tmp_path / "restored", url)
        restored.run("restore", tmp_path / "old.zip")
        for site in (installation, restored):
            assert site.run(*export) == before
            site.run("verify")
            assert in_python(site, LINKED_AUTHORS.format(*change_sets)).splitlines() == [
                "Mit Nummer|Kubin, Alfred|1|True",
                "Mit Namen|Muster, Mia|2|True",
                "Verborgen|Geheim, Gerd|1|False",
                "Verfasser von Fassung",
                "0",
            ]


FILLED_BOXES = """
from core.models import ChangeSet
from konvolut import api

demo = api.find_unit("DEMO 1")

def add(title, box, location=None, parent=demo):
    said = {"title": [{"text": title}], "containers": [box] if box else []}
    return api.add_unit(parent, "file", said | {"location": [{"text": location}] if location else []}, by=None)

five = {"kind": "Kasten", "text": "5"}
add("Mappe darin", {"kind": "Mappe", "text": "1"}, "Magazin 1", add("A", five, "Magazin 1, Regal 5"))
add("B", {"kind": "Karton", "text": "05"}, "Mag. 1 / Regal 5")
add("C", {"text": "Kasten 5"}, "Tresor")
add("D", {"kind": "Kasten", "text": "6"}, "Keller")
add("E", {"kind": "Kasten", "text": "6"}, "bei Frau Emsig")
add("F", None, "Außenmagazin Regal 2")
api.delete_units([add("Gelöscht", {"kind": "Kasten", "text": "8"}, "Magazin 1, Regal 6")], by=None)
api.edit_unit(add("G", {"kind": "Kasten", "text": "9"}), {"containers": [{"kind": "Mappe", "text": "4"}]}, by=None)
print(ChangeSet.objects.latest("pk").pk)
"""
STACKS = """
from cataloguing.models.stacks import Box
from cataloguing.stacks.conflicts import contradictions_in
from cataloguing.stacks.locations import place_of
from cataloguing.stacks.places import Places

for box in Box.objects.order_by("kind", "number"):
    print(box, place_of(box), box.shelvings.count(), bool(box.since), sep="|")
print(*(f"{one.box}: {one.text}" for one in contradictions_in(Box.objects.all())), sep="|")
print(*Places(box.institution_id).children(None), sep="|")
"""
OLD_HISTORY = """
from core.accounts.rights import SYSTEM
from core.history.trash import restore, trash_for
from core.history.undo import undo
from core.models import ChangeSet

undo(ChangeSet.objects.get(pk={}), by=SYSTEM)
restore(trash_for(SYSTEM).get(), by=SYSTEM)
"""


def test_statements_become_boxes_and_shelves_and_still_say_all_that_they_said(installation, first_release, tmp_path):
    old = Installation(installation.home, installation.settings["DATABASE_URL"], first_release)
    export = ("export_ead", old.run("load_demo").strip(), "--profile", "full")
    last_change = in_python(old, FILLED_BOXES).strip()
    before = old.run(*export)
    assert "Mag. 1 / Regal 5" in before
    old.run("backup", tmp_path / "old.zip")
    with new_database() as url:
        restored = Installation(tmp_path / "restored", url)
        restored.run("restore", tmp_path / "old.zip")
        for site in (installation, restored):
            assert site.run(*export) == before
            assert in_python(site, STACKS).splitlines() == [
                "Kasten 1|Magazin 2, Regal 7|1|False",
                "Kasten 5|Magazin 1, Regal 5|3|False",
                "Kasten 6||2|False",
                "Mappe 4|Magazin 2, Regal 7|1|False",
                "Kasten 5: Tresor|Kasten 6: bei Frau Emsig|Kasten 6: Keller",
                "Außenmagazin|Keller|Magazin 1|Magazin 2|Tresor",
            ]
        assert in_python(installation, OLD_HISTORY.format(last_change) + STACKS).splitlines()[3:5] == [
            "Kasten 8|Magazin 1, Regal 6|1|True",
            "Kasten 9|Magazin 2, Regal 7|1|True",
        ]
        installation.run("verify")
