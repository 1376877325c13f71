"""What a record's page and form offer for each kind, and its flags as one status."""

from itertools import product

import lxml.html
import pytest

from authority.description.status import RecordStatus
from authority.models import Record, Relation
from authority.operations.edit_record import FLAGS
from authority.operations.relate_records import add_relation
from authority.store.records import reloaded
from authority.tracked.relations import RELATIONS
from core.accounts.rights import SYSTEM, Right
from core.errors import Invalid
from core.history.recording import changing
from tests.forms import PageForm
from tests.makers import make_record

FAUST = "4128140-8"


def offered(page):
    tree = lxml.html.fromstring(page.text)
    return {*tree.xpath("//@data-element | //select[@name='relation-role']//@value | //input/@name")}


@pytest.mark.parametrize(
    ("kind", "fitting", "unfitting"),
    [
        ("work", "work_forms work_languages existence based_on author-new0-other", "spouse born_in parent places"),
        ("person", "spouse born_in occupations", "see see_also work_forms coordinates based_on ~born_in"),
        ("body", "superior founder legal_status", "spouse born_in see occupations"),
        ("place", "~born_in see parent coordinates", "spouse born_in characteristics"),
        ("subject", "see parent scope_note", "spouse existence history founder"),
    ],
)
def test_a_form_offers_what_fits_the_kind(curator_client, kind, fitting, unfitting):
    found = offered(curator_client.get(f"/normdaten/neu/{kind}/"))
    assert (set(fitting.split()) - found, set(unfitting.split()) & found) == (set(), set())


def test_what_does_not_fit_is_refused_when_new_but_shown_and_kept_when_stored(curator_client):
    erna, work = make_record("Muster, Erna"), make_record("Faust", "work", elements={"occupations": "Dichter"})
    with pytest.raises(Invalid, match="„Ehepartner“ passt nicht zu „Faust“"):
        add_relation(erna, "spouse", work, by=SYSTEM)
    with changing(SYSTEM, "Imported", Right.IMPORT_EXPORT) as log:
        RELATIONS.save(log, Relation(source=work, target=erna, role="spouse"))
    address = f"/normdaten/{work.pk}/bearbeiten/"
    note = {f"relation-{Relation.objects.get().pk}-note": "So importiert"}
    PageForm(curator_client.get(address)).type("work_forms", "Drama").send(curator_client, address, **note)
    page = curator_client.get(work.get_absolute_url()).text
    assert all(text in page for text in ("Dichter", "Ehepartner", "So importiert", "Drama"))


def test_a_person_has_a_thesaurus_only_if_placed_in_one(curator_client):
    loose, term = make_record("Muster, Erna"), make_record("Wolke", "subject")
    placed = make_record("Muster, Karl", parent=make_record("Zeichner"))
    pages = (curator_client.get(record.get_absolute_url()).text for record in (loose, term, placed))
    assert ["in-thesaurus" in page for page in pages] == [False, True, True]
    assert "parent" in offered(curator_client.get(f"/normdaten/{placed.pk}/bearbeiten/"))


def test_the_author_in_the_form_takes_the_place_of_the_gnds(gnd, curator_client):
    goethe, address = make_record("Goethe, Johann Wolfgang von", gnd_id="118540238"), "/normdaten/neu/work/"
    form = PageForm(curator_client.get(address))
    form.send(curator_client, address, gnd_id=FAUST, **{"author-new0-other": goethe.pk})
    assert [(r.source.gnd_id, r.role, r.target) for r in Relation.objects.all()] == [(FAUST, "author", goethe)]


def test_the_picker_tells_works_apart_by_their_authors_and_adds_each_once(curator_client):
    for author in [make_record("Goethe"), make_record("Lenau")] * 2:
        sent = {"kinds": "work", "kind": "work", "name": "Faust", "author": author.pk}
        assert curator_client.post("/normdaten/auswahl/uebernehmen/", sent).json()["name"] == "Faust"
    options = curator_client.get("/normdaten/auswahl/", {"kinds": "work", "q": "Faust"}).json()["options"]
    assert sorted((option["detail"], option["close"]) for option in options) == [("Goethe", False), ("Lenau", False)]
    assert curator_client.post("/normdaten/auswahl/uebernehmen/", sent | {"author": "?Neu"}).status_code == 422


def test_any_flags_read_as_one_status_and_outlast_a_save(curator_client):
    for values in product((True, False), repeat=4):
        record = make_record("Muster, Erna", **dict(zip(FLAGS, values, strict=True)))
        assert [s for s in RecordStatus if record in Record.objects.filter(s.condition)] == [record.status]
        address = f"/normdaten/{record.pk}/bearbeiten/"
        PageForm(curator_client.get(address)).type("occupations", "Malerin").send(curator_client, address)
        saved = reloaded(record)
        assert (saved.version, *(getattr(saved, flag) for flag in FLAGS)) == (2, *values)


def test_each_status_can_be_chosen_with_the_right_to_it(curator_client, make_user):
    record = make_record("Muster, Erna")
    address = f"/normdaten/{record.pk}/bearbeiten/"
    for status in [*RecordStatus, RecordStatus.PUBLIC]:
        PageForm(curator_client.get(address)).send(curator_client, address, status=status.value)
        assert reloaded(record).status == status
        assert str(status.label) in curator_client.get("/normdaten/").text.partition("<tbody>")[2]
    curator_client.force_login(make_user("trainee"))
    refused = PageForm(curator_client.get(address)).send(curator_client, address, status="withdrawn")
    assert (refused.status_code, reloaded(record).status) == (422, RecordStatus.PUBLIC)
