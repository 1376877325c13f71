import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from lxml import html

from authority.models import Record
from authority.operations.delete_records import delete_records
from authority.operations.merge_records import merge_records
from cataloguing.models import Portrait
from cataloguing.operations.edit_portraits import change_portrait, delete_portrait
from core.accounts.rights import SYSTEM
from core.errors import Forbidden, Refused
from core.history.trash import restore, trash_for
from core.history.undo import redo, undo
from core.models import ChangeSet, Institution, StoredFile
from core.vocabularies.rights_statements import PUBLIC_DOMAIN
from tests.konvolut.routes import filled_in
from tests.makers import flag_records, make_record
from tests.portraits import portray
from tests.scans import pdf, picture_in, scan

pytestmark = pytest.mark.database


@pytest.fixture
def erna(institution):
    return make_record("Muster, Erna")


@pytest.fixture
def elsewhere(institution):
    return Institution.objects.create(isil="DE-2", name="Anderes Archiv")


def images(client, address):
    return html.fromstring(client.get(address).text).xpath("//figure/img/@src")


def in_public(record):
    return images(Client(), f"/katalog/normdatensatz/{record.identifier}/")


def last():
    return ChangeSet.objects.first()


def test_a_portrait_is_internal_until_released_and_never_more_public_than_its_record(erna, archivist_client):
    typed = {"image": SimpleUploadedFile("privat.jpg", scan()), "credit": "Atelier <i>", "rights": PUBLIC_DOMAIN.url}
    archivist_client.post(f"/normdaten/{erna.pk}/portraet/", typed)
    (for_staff,), visitor = images(archivist_client, erna.get_absolute_url()), Client()
    assert picture_in(archivist_client.get(for_staff)).height == 600
    portrait = Portrait.objects.get()
    image = f"/katalog/portraet/{portrait.pk}/bild/full/max/0/default.jpg"
    assert (in_public(erna), visitor.get(image).status_code) == ([], 404)
    form = f"/normdaten/portraets/{portrait.pk}/"
    archivist_client.post(form, filled_in(archivist_client.get(form)) | {"is_public": "on", "credit": "Atelier <i>"})
    page = visitor.get(f"/katalog/normdatensatz/{erna.identifier}/").text
    assert ("Atelier &lt;i&gt;" in page, PUBLIC_DOMAIN.url in page, "privat" in page) == (True, True, False)
    assert visitor.get(in_public(erna)[0]).status_code == 200
    flag_records([erna.pk], {"is_publishable": False}, by=SYSTEM)
    assert visitor.get(image).status_code == 404


def test_a_name_that_no_public_unit_links_to_shows_no_portrait(institution):
    portrait = portray(make_record("Nebenbei, Nora", is_incidental=True), institution, is_public=True)
    assert Client().get(f"/katalog/portraet/{portrait.pk}/bild/full/max/0/default.jpg").status_code == 404


@pytest.mark.parametrize("content", [pdf(1), b"<svg/>", scan(suffix=".png")[:300]])
def test_what_is_no_image_is_refused_beside_its_field(erna, archivist_client, content):
    typed = {"image": SimpleUploadedFile("bild.png", content), "credit": "Atelier Licht", "rights": PUBLIC_DOMAIN.url}
    answer = archivist_client.post(f"/normdaten/{erna.pk}/portraet/", typed)
    assert "bild.png" in answer.context["form"].errors["image"][0]
    assert ("Atelier Licht" in answer.text, StoredFile.objects.count()) == (True, 0)


def test_only_actors_have_one_and_a_controlled_record_takes_an_authority_editor(institution, archivist, make_user):
    with pytest.raises(Refused, match="Nur Personen"):
        portray(make_record("Bern", "place"), institution)
    controlled = make_record("Verlag Muster", "body", is_controlled=True)
    with pytest.raises(Forbidden):
        portray(controlled, institution, by=archivist)
    assert portray(controlled, institution, by=make_user("authority_editor"), is_public=True).is_public


def test_a_trainee_releases_none_not_even_by_undo_or_from_the_trash(erna, institution, make_user, archivist):
    trainee = make_user("trainee")
    with pytest.raises(Forbidden):
        portray(erna, institution, by=trainee, is_public=True)
    portrait = portray(erna, institution, by=trainee)
    change_portrait(portrait, by=archivist, is_public=True)
    released = last()
    with pytest.raises(Forbidden):
        delete_portrait(portrait, by=trainee)
    undo(released, by=archivist)
    with pytest.raises(Forbidden):
        redo(released, by=trainee)
    redo(released, by=archivist)
    delete_portrait(portrait, by=archivist)
    with pytest.raises(Forbidden):
        restore(trash_for(trainee).get(), by=trainee)
    restore(trash_for(archivist).get(), by=archivist)
    assert len(in_public(erna)) == 1


def test_another_institution_sees_only_what_a_visitor_sees(erna, institution, elsewhere, client, make_user):
    portrait = portray(erna, institution, name="geheim.jpg", credit="Geheimer Nachweis")
    client.force_login(outsider := make_user("administrator", "fremd", elsewhere))
    own = f"/normdaten/portraets/{portrait.pk}/"
    assert client.get(f"{own}bild/full/max/0/default.jpg").status_code == 404
    pages = [erna.get_absolute_url(), "/verlauf/", f"/verlauf/record/{erna.pk}/"]
    assert [client.get(page).status_code for page in pages] == [200] * 3
    assert not any(word in client.get(page).text for page in pages for word in ("eheim", "Porträt von"))
    change_portrait(portrait, by=SYSTEM, is_public=True)
    assert client.get(images(client, erna.get_absolute_url())[0]).status_code == 200
    assert not any("geheim.jpg" in client.get(page).text for page in pages)
    assert {client.get(own).status_code, client.get(f"{own}original/").status_code} == {404}
    with pytest.raises(Forbidden):
        delete_portrait(portrait, by=outsider)


def test_portraits_follow_a_merge_and_its_undo_whoever_has_them(erna, institution, elsewhere, make_user):
    twin, editor = make_record("Muster, E."), make_user("authority_editor")
    foreign, _own = portray(twin, elsewhere), portray(erna, institution)
    merge_records(twin, into=erna, by=editor)
    assert set(Portrait.objects.values_list("record", "is_public")) == {(erna.pk, False)}
    undo(last(), by=editor)
    assert Portrait.objects.get(record=twin.pk) == foreign
    undoing = last()
    portray(twin, institution)
    with pytest.raises(Refused, match="wird noch verwendet: 1 Porträt"):
        undo(undoing, by=editor)


def test_one_from_the_trash_finds_the_record_that_its_own_was_merged_into(erna, institution):
    twin = make_record("Muster, E.")
    delete_portrait(portray(twin, institution), by=SYSTEM)
    merge_records(twin, into=erna, by=SYSTEM)
    merge = last()
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert Portrait.objects.get().record == erna
    undo(merge, by=SYSTEM)
    assert Portrait.objects.get().record_id == twin.pk
    redo(merge, by=SYSTEM)
    assert Portrait.objects.get().record == erna


@pytest.mark.parametrize("has_heir", [False, True])
def test_it_goes_to_the_trash_with_its_record_and_to_no_other_person(erna, institution, make_user, has_heir):
    portrait, editor = portray(erna, institution, is_public=True), make_user("authority_editor")
    delete_records([erna], by=editor, relink_to=make_record("Andere, Anke") if has_heir else None)
    assert not Portrait.objects.exists()
    undo(last(), by=editor)
    assert Portrait.objects.get(record=erna) == portrait
    delete_records([erna], by=editor)
    restore(trash_for(editor).get(), by=editor)
    assert Portrait.objects.get(record=erna, is_public=True) == portrait


def test_no_institution_loses_its_portrait_by_anothers_deletion(erna, elsewhere, make_user):
    portray(erna, elsewhere)
    with pytest.raises(Forbidden, match="andere Einrichtung"):
        delete_records([erna], by=make_user("authority_editor"), unlink=True)
    assert Record.objects.filter(pk=erna.pk).exists()
