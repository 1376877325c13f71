from urllib.parse import urlencode

import pytest
from django.http import QueryDict
from django.urls import reverse

from authority.models import Relation
from authority.operations.relate_records import add_relation, remove_relation
from authority.relations.forms import RelationRows
from authority.relations.roles import relations_of
from authority.store.uses import public_among
from core.accounts.rights import SYSTEM
from core.errors import Forbidden, Invalid
from core.history.reading import events_of_object
from core.history.undo import undo
from core.models import ChangeSet
from tests.makers import link, make_record, make_unit


def seen_from(record):
    return [(one.role.label, one.name, one.role.category) for one in relations_of(record.pk)]


@pytest.fixture
def erna(institution):
    return make_record("Muster, Erna")


@pytest.fixture
def karl(institution):
    return make_record("Muster, Karl")


def test_stored_once_and_shown_from_both_sides(erna, karl):
    add_relation(karl, "parent", erna, by=SYSTEM, is_inverse=True)
    add_relation(karl, "teacher", by=SYSTEM, is_inverse=True, name="Extern, Eva", url="https://example.org/eva")
    assert Relation.objects.count() == 2
    assert seen_from(erna) == [("Elternteil", "Muster, Karl", "family")]
    assert seen_from(karl) == [("Kind", "Muster, Erna", "family"), ("Schüler", "Extern, Eva", "associative")]


def test_changed_and_removed_from_the_other_side(archivist_client, erna, karl):
    relation = add_relation(erna, "parent", karl, by=SYSTEM)
    url = reverse("authority:relate", args=[karl.pk, relation.pk])
    assert archivist_client.get(url).context["form"].initial["role"] == "~parent"
    archivist_client.post(url, {"role": "~teacher", "other": erna.pk, "note": "Klavier", "dates": "1900-1905"})
    (related,) = relations_of(erna.pk)
    assert (related.role.label, related.note, related.dates) == ("Lehrer", "Klavier", "1900-1905")
    archivist_client.post(reverse("authority:unrelate", args=[karl.pk, relation.pk]))
    assert not seen_from(erna)
    assert archivist_client.get(url).status_code == 422
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert seen_from(erna) == [("Lehrer", "Muster, Karl", "associative")]


def test_each_fault_is_named_with_its_field(erna, karl):
    add_relation(erna, "spouse", karl, by=SYSTEM)
    for arguments, parts in [
        ({"role": "spouse", "other": karl}, {"other"}),
        ({"role": "spouse", "other": erna}, {"other"}),
        ({"role": "nonsense", "dates": "1950-1900"}, {"role", "other", "dates"}),
        ({"role": "spouse", "name": "Eva", "url": "www.example.org"}, {"url"}),
    ]:
        with pytest.raises(Invalid) as invalid:
            add_relation(karl, by=SYSTEM, **arguments)
        assert {problem.part for problem in invalid.value.problems} == parts
    assert Relation.objects.count() == 1


def test_rights(erna, karl, archivist):
    bern, zurich = (make_record(name, "place", is_controlled=True) for name in ("Bern", "Zürich"))
    add_relation(erna, "born_in", bern, by=archivist)
    between_controlled = add_relation(bern, "associate", zurich, by=SYSTEM)
    with pytest.raises(Forbidden):
        undo(ChangeSet.objects.first(), by=archivist)
    with pytest.raises(Forbidden):
        remove_relation(between_controlled, by=archivist)
    with pytest.raises(Forbidden):
        add_relation(erna, "see_also", karl, by=archivist)


def test_relations_are_in_the_history_of_both_records(archivist):
    erna, karl, otto = (make_record(name) for name in ("Muster, Erna", "Muster, Karl", "Muster, Otto"))
    remove_relation(add_relation(erna, "spouse", karl, by=archivist), by=archivist)
    add_relation(otto, "parent", karl, by=archivist)

    def actions(record):
        return [event.change_set.action for event in events_of_object("record", record.pk, archivist, most=9)]

    assert actions(erna) == ["Relation removed", "Relation added", "Authority record added"]
    assert actions(karl) == ["Relation added", *actions(erna)]


def test_a_name_made_for_a_relation_is_as_public_as_the_record(client, make_user, collection, erna):
    def is_public_once_related(record, party, role):
        client.force_login(make_user(role, f"user{party.pk}"))
        client.post(reverse("authority:relate", args=[record.pk]), {"role": "teacher", "other": party.pk})
        assert relations_of(party.pk)
        return bool(public_among([party.pk]))

    new, patient, by_trainee, of_hidden = (make_record(name, is_incidental=True) for name in "ABCD")
    make_unit(collection, "Krankenakte", audience="internal", actors=[link(patient)])
    assert is_public_once_related(erna, new, "authority_editor")
    assert not is_public_once_related(erna, patient, "authority_editor")
    assert not is_public_once_related(erna, by_trainee, "trainee")
    assert not is_public_once_related(make_record("Geheim", is_publishable=False), of_hidden, "archivist")


def test_a_note_keeps_its_paragraphs_and_an_untouched_row_is_not_saved(erna, karl):
    add_relation(erna, "spouse", karl, by=SYSTEM, note="Erstens \r\n\r\nZweitens")
    row = RelationRows(None, SYSTEM, erna).rows[0]
    assert row.initial["note"] == "Erstens\nZweitens"
    sent = {field.html_name: str(field.value() or "").replace("\n", "\r\n") for field in row}
    assert RelationRows(QueryDict(urlencode(sent | {"relations": row.prefix})), SYSTEM, erna).changed() == []
