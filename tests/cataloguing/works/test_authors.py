"""The authors of works: linked from what links name, and cited through the gate."""

import pytest

from authority.models import Record, Relation
from authority.operations.delete_records import delete_records
from authority.operations.edit_record import edit_record
from authority.operations.merge_records import merge_records
from authority.operations.relate_records import add_relation, publish_relation, remove_relation
from authority.sharing.access import records_for, relations_for
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.link_cited_authors import link_all_authors
from cataloguing.search.conditions import Typed
from cataloguing.search.finder import Finder
from cataloguing.store.units import reloaded
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition
from core.accounts.rights import SYSTEM, VISITOR
from core.db.projections import find_damage
from core.errors import Forbidden
from core.history.trash import restore, trash_for
from core.history.undo import redo, undo
from core.models import ChangeSet, Institution
from konvolut import api
from portal.interfaces.api.tokens import issue_token
from tests.forms import PageForm
from tests.makers import cited_by, described, link, make_record, make_unit

pytestmark = pytest.mark.database
KUBIN, GOETHE = "118567365", "118540238"


@pytest.fixture
def work(institution):
    yield make_record("Die andere Seite", "work", is_incidental=True)
    assert find_damage() == []


def authors(work):
    return [relation.target for relation in work.relations.filter(role="author")]


def names(unit, edition=Edition.PUBLIC):
    return [author.name for cited in cited_by(unit, edition) for author in cited]


def copy_of(work, parent, audience="external", by=SYSTEM, **parts):
    return make_unit(parent, "Abschrift", audience=audience, by=by, works=[link(work, **parts)])


def test_a_number_finds_its_record_and_a_bare_name_takes_no_namesake(work, collection):
    kubin, namesake = make_record("Kubin, Alfred", gnd_id=KUBIN), make_record("Muster, Erna")
    for _twice in range(2):
        unit = copy_of(work, collection, author="Kubin, A.", author_gnd_id=KUBIN, further_authors=["Muster, Erna"])
    first, second = authors(work)
    assert (first, second.name, second == namesake) == (kubin, "Muster, Erna", False)
    assert second in gate.public_records()
    assert names(unit) == ["Kubin, A.", "Muster, Erna"]
    assert names(copy_of(work, collection)) == ["Kubin, Alfred", "Muster, Erna"]


@pytest.mark.parametrize("other", [{"author": "Anders, Anne"}, {"author": "Muster, M."}])
def test_where_units_disagree_each_keeps_its_text_and_the_work_gets_no_author(work, collection, other):
    units = [copy_of(work, collection, **parts) for parts in ({}, {"author": "Muster, Mia"}, other)]
    disagreeing = ChangeSet.objects.first()
    copy_of(work, collection, author="Muster, Mia")
    link_all_authors()
    assert (authors(work), list(map(names, units))) == ([], [[], ["Muster, Mia"], [other["author"]]])
    assert not gate.public_records().filter(kind="person").exists()
    undo(disagreeing, by=SYSTEM)
    assert names(units[0]) == ["Muster, Mia"]


def test_the_works_page_asks_for_the_right_author_before_it_drops_any_name(work, collection, archivist_client):
    units = [copy_of(work, collection, author=name) for name in ("Muster, Mia", "Anders, Anne")]
    settling, page = f"/normdaten/{work.pk}/verfasser-uebernehmen/", archivist_client.get(work.get_absolute_url()).text
    assert ("hat keinen Verfasser" in page, settling in page) == (True, False)
    assert (archivist_client.post(settling).status_code, names(units[1])) == (422, ["Anders, Anne"])
    add_relation(work, "author", make_record("Muster, Mia"), by=SYSTEM)
    archivist_client.post(settling)
    assert list(map(names, units)) == [["Muster, Mia"]] * 2


def test_the_work_gets_its_author_once_the_units_agree(work, collection):
    copy_of(work, collection, author="Kubin, Alfred")
    wrong = copy_of(work, collection, author="Kubien")
    edit_unit(wrong, {"works": [link(work, author="Kubin, Alfred", author_gnd_id=KUBIN)]}, by=SYSTEM)
    copy_of(work, collection, author="Kubin, A.", author_gnd_id=KUBIN)
    copy_of(work, collection, author="Unbekannt")
    assert [author.gnd_id for author in authors(work)] == [KUBIN]


@pytest.mark.parametrize("audience", ["external", "internal"])
@pytest.mark.parametrize("mend", ["corrected", "unlinked", "deleted"])
def test_the_work_gets_its_former_author_back_when_the_mistyped_name_has_gone(work, collection, mend, audience):
    copy_of(work, collection, audience, author="Dachs, Dora")
    (dora,), wrong = authors(work), copy_of(work, collection, audience, author="Dachs, Dorra")
    assert authors(work) == []
    if mend == "deleted":
        delete_units([wrong], by=SYSTEM)
    else:
        edit_unit(wrong, {"works": [link(work, author="Dachs, Dora")] if mend == "corrected" else []}, by=SYSTEM)
    assert authors(work) == list(Record.objects.filter(kind="person")) == [dora]
    assert (dora in gate.public_records()) == (audience == "external")
    if mend == "deleted":
        restore(trash_for(SYSTEM).get(), by=SYSTEM)
    else:
        undo(ChangeSet.objects.first(), by=SYSTEM)
    assert authors(work) == []


def test_a_public_link_does_not_take_the_record_of_a_former_internal_author(work, collection):
    copy_of(work, collection, "internal", author="Dachs, Dora")
    (hidden,) = authors(work)
    copy_of(work, collection, "internal", author="Dachs, Dorra")
    copy_of(work, collection, author="Dachs, Dora")
    assert (len(authors(work)), hidden in gate.public_records()) == (1, False)


def test_an_authority_editor_is_told_who_can_settle_another_name(work, collection, client, make_user):
    add_relation(work, "author", make_record("Kubin, Alfred"), by=SYSTEM)
    copy_of(work, collection, author="Kubien")
    client.force_login(make_user("authority_editor"))
    page = client.get(work.get_absolute_url()).text
    assert ("Wer diese Einheiten verzeichnen darf" in page, "verfasser-uebernehmen" in page) == (True, False)


@pytest.mark.parametrize("step", [1, -1])
def test_an_internal_link_neither_unseats_nor_joins_a_public_author(work, collection, step):
    for audience, name in [("external", "Muster, Mia"), ("internal", "Geheim, Gerd")][::step]:
        copy_of(work, collection, audience, author=name)
    plain = copy_of(work, collection)
    assert names(plain) == names(plain, Edition.FULL) == ["Muster, Mia"]


def test_a_disagreement_does_not_bring_back_a_withdrawn_name(work, collection):
    unit = copy_of(work, collection, author="Muster, Mia")
    edit_record(authors(work)[0], {}, by=SYSTEM, is_publishable=False)
    assert (names(copy_of(work, collection, author="Anders, Anne")), names(unit)) == (["Anders, Anne"], [])
    assert names(copy_of(work, collection)) == []


def test_a_bare_name_is_the_one_actor_or_author_of_that_name_in_its_collection(work, collection):
    press, hidden = make_record("Wolkenpresse", "body"), make_record("Muster, Mia", is_incidental=True)
    make_unit(collection, "Vertrag", actors=[link(press)])
    make_unit(collection, "Akte", audience="internal", actors=[link(hidden)])
    copy_of(work, collection, author="Wolkenpresse", further_authors=["Muster, Mia"])
    copy_of(second := make_record("Gedichte", "work"), collection, author="Muster, Mia")
    assert authors(work) == [press, *authors(second)]
    assert hidden not in gate.public_records()


def test_citations_and_the_search_follow_the_authors_record(work, collection):
    units = [copy_of(work, collection, author="Kubin"), copy_of(work, collection)]
    edit_record(authors(work)[0], described(name="Kubinski"), by=SYSTEM)
    assert list(map(names, units)) == [["Kubinski"]] * 2
    kubin = make_record("Kubin, Alfred", gnd_id=KUBIN)
    merge_records(authors(work)[0], into=kubin, by=SYSTEM)
    assert list(map(cited_by, units)) == [[[("Kubin, Alfred", KUBIN)]]] * 2
    assert len(Finder(VISITOR).find(Typed("Alfred"))) == 2
    edit_record(kubin, {}, by=SYSTEM, is_publishable=False)
    assert (list(map(names, units)), list(Finder(VISITOR).find(Typed("Kubin")))) == ([[], []], [])
    assert names(units[1], Edition.FULL) == ["Kubin, Alfred"]


@pytest.mark.parametrize("hiding", [{"audience": "internal"}, {"internal": True}])
def test_an_author_whom_only_internal_things_name_stays_hidden(work, collection, client, make_user, hiding):
    kubin, shown = make_record("Kubin, Alfred", gnd_id=KUBIN), copy_of(work, collection)
    copy_of(work, collection, author="Geheim, Gerd", further_authors=[f"Kubin (GND {KUBIN})"], **hiding)
    assert (names(shown), names(shown, Edition.FULL)) == ([], ["Geheim, Gerd", "Kubin, Alfred"])
    assert authors(work)[0] not in gate.public_records()
    page = f"/katalog/normdatensatz/{kubin.identifier}/"
    for address in (page, f"{page}eac-cpf.xml"):
        assert b"andere Seite" not in client.get(address).getvalue()
    assert "Geheim" not in client.get(f"/katalog/normdatensatz/{work.identifier}/").text
    with pytest.raises(Forbidden):
        publish_relation(work.relations.last(), kubin, by=make_user("trainee"))
    publish_relation(work.relations.last(), kubin, by=make_user("archivist"))
    assert (names(shown), "andere Seite" in client.get(page).text) == (["Kubin, Alfred"], True)


def test_an_author_is_published_and_hidden_with_the_unit_that_names_him(work, collection):
    shown, naming = copy_of(work, collection), copy_of(work, collection, "internal", author="Geheim, Gerd")
    edit_unit(naming, {}, by=SYSTEM, audience="external")
    assert (names(shown), authors(work)[0] in gate.public_records()) == (["Geheim, Gerd"], True)
    edit_unit(naming, {}, by=SYSTEM, audience="internal")
    assert (names(shown), authors(work)[0] in gate.public_records()) == ([], False)


def test_another_institution_learns_nothing_of_an_internal_author(work, collection, make_user):
    other = Institution.objects.create(isil="DE-2b", name="B")
    otto = make_user("archivist", "otto", at=other)
    copy_of(work, collection)
    copy_of(work, collection, "internal", author="Geheim, Gerd")
    theirs = copy_of(work, add_collection(other, described("Sammlung"), by=otto), by=otto)
    assert (names(theirs, Edition.FULL), list(relations_for(otto))) == ([], [])
    assert authors(work)[0] not in records_for(otto)


def test_editing_the_works_authors_reaches_links_that_named_their_own_and_can_be_undone(work, collection):
    unit = copy_of(work, collection, author="Falsch, Fritz")
    add_relation(work, "author", make_record("Kubin, Alfred"), by=SYSTEM)
    added = ChangeSet.objects.first()
    assert names(unit) == ["Falsch, Fritz", "Kubin, Alfred"]
    remove_relation(work.relations.first(), by=SYSTEM)
    assert names(unit) == ["Kubin, Alfred"]
    undo(ChangeSet.objects.first(), by=SYSTEM)
    undo(added, by=SYSTEM)
    assert (names(unit), reloaded(unit).description) == (["Falsch, Fritz"], unit.description)
    redo(added, by=SYSTEM)
    assert names(unit) == ["Falsch, Fritz", "Kubin, Alfred"]


def test_a_deleted_author_is_cited_no_more(work, collection):
    unit = copy_of(work, collection, author="Falsch, Fritz")
    delete_records(authors(work), by=SYSTEM)
    assert names(unit) == []


def test_merged_works_keep_one_record_of_their_author(work, collection):
    unit, survivor = copy_of(work, collection, author="Kubin"), make_record("Andere Seite", "work")
    merge_records(work, into=survivor, by=SYSTEM)
    edit_record(Record.objects.get(kind="person"), {}, by=SYSTEM, is_publishable=False)
    assert (len(authors(survivor)), names(unit)) == (1, [])


def test_a_trainee_can_undo_a_unit_that_brought_an_author(work, collection, make_user):
    copy_of(work, collection, "internal", by=(trainee := make_user("trainee")), author="Kubin")
    undo(ChangeSet.objects.first(), by=trainee)
    assert (list(Record.objects.all()), Relation.objects.count()) == ([work], 0)


def test_another_name_stays_with_its_link_until_the_works_page_settles_it(work, collection, archivist_client):
    add_relation(work, "author", make_record("Kubin, Alfred"), by=SYSTEM)
    unit = copy_of(work, collection, author="Kubien")
    assert (len(authors(work)), names(unit)) == (1, ["Kubien"])
    settling = f"/normdaten/{work.pk}/verfasser-uebernehmen/"
    assert settling in archivist_client.get(work.get_absolute_url()).text
    archivist_client.post(settling)
    assert names(unit) == ["Kubin, Alfred"]


def test_programs_read_and_write_authors_in_the_link(work, collection, archivist, client):
    def patch(unit, links):
        sent, headers = {"description": {"works": links}}, {"Authorization": f"Bearer {token}"}
        answer = client.patch(f"/api/v1/units/{unit.identifier}", sent, "application/json", headers=headers)
        return answer.json()["description"]["works"]

    token, unit = issue_token("Skript", by=archivist), make_unit(collection, "Abschrift")
    (read,) = patch(unit, [{"record": work.identifier, "author": "Kubien"}])
    (read,) = patch(unit, [read | {"author": "Kubin, Alfred", "author_gnd_id": KUBIN}])
    assert (read["author"], [author.gnd_id for author in authors(work)]) == ("Kubin, Alfred", [KUBIN])

    plain = api.add_unit(collection, "item", {"works": [{"record": work.pk}]}, by=None)
    expected = [{"record": work.pk, "author": "Kubin, Alfred", "author_gnd_id": KUBIN}]
    for one in (plain, api.find_unit(plain.identifier), api.children_of(collection)[-1]):
        assert one.description["works"] == expected
    patch(plain, [read | {"roles": ["Übersetzung"]}])
    assert reloaded(plain).description["works"] == [{"record": work.pk, "roles": ["Übersetzung"]}]
    other = make_record("Faust", "work")
    assert "author" not in patch(plain, [read | {"record": other.identifier}])[0]


def test_the_units_form_asks_for_no_author_and_keeps_those_that_are_named(work, collection, archivist_client):
    unit = copy_of(work, collection, author="Kubin")
    address = unit.get_absolute_url()
    page = archivist_client.get(address)
    assert 'data-part="author' not in page.text
    assert "<small>Kubin · " in page.text
    PageForm(page).type("works", ["Übersetzung"], "roles").send(archivist_client, address)
    assert reloaded(unit).description["works"] == [{"record": work.pk, "roles": ["Übersetzung"], "author": "Kubin"}]
    other = make_record("Faust", "work")
    PageForm(archivist_client.get(address)).type("works", other.pk, "record").send(archivist_client, address)
    assert (names(unit), authors(other), len(authors(work))) == ([], [], 1)


def test_a_withdrawn_name_gets_no_public_record_and_only_typed_names_are_mentions(work, collection, archivist_client):
    erna, other = make_record("Muster, Erna", is_publishable=False), make_record("Faust", "work")
    add_relation(other, "author", make_record("Muster, Karl"), by=SYSTEM)
    typed, linked = copy_of(work, collection, author="Muster, Erna"), copy_of(other, collection)
    page = archivist_client.get("/normdaten/nennungen/", {"record": erna.pk}).text
    assert (authors(work), f"unit-{typed.pk}-" in page, f"unit-{linked.pk}-" in page) == ([], True, False)


def test_a_program_can_add_the_authors_record_after_naming_his_number(work, collection):
    unit = copy_of(work, collection, author="Kubin, A. (1877-1959)", author_gnd_id=KUBIN)
    assert (authors(work)[0].name, authors(work)[0].dates) == ("Kubin, A.", "1877-1959")
    edit_unit(unit, {"works": [link(work, author="Goethe", author_gnd_id=GOETHE)]}, by=SYSTEM)
    added = api.add_record("person", described(name="Goethe, Wolfgang"), gnd_id=GOETHE, by=None)
    assert (authors(work), names(unit)) == ([added], ["Goethe, Wolfgang"])
