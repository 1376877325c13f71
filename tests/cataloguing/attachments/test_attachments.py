import pytest

from cataloguing.models import Attachment
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.tracked.attachments import ATTACHMENTS
from cataloguing.visibility import gate
from core.accounts.rights import SYSTEM, Right
from core.errors import Forbidden, Refused
from core.history.recording import changing
from core.history.trash import restore, trash_for
from core.history.undo import redo, undo
from core.models import ChangeSet, Institution, StoredFile
from tests.makers import make_unit
from tests.scans import attach, pdf, picture_in, scan, stored

pytestmark = pytest.mark.database
THUMBNAIL = "bild/full/!150,150/0/default.jpg"


@pytest.fixture
def letter(collection):
    return make_unit(collection, "Brief")


def test_a_pdf_becomes_pages_and_equal_files_are_kept_once(letter):
    content = pdf(3)
    pages = attach(letter, content, "a.pdf") + attach(letter, content, "b.pdf")
    assert [str(page) for page in pages[2:4]] == ["a.pdf, Seite 3", "b.pdf, Seite 1"]
    assert [page.position for page in pages] == sorted({page.position for page in pages})
    assert StoredFile.objects.get().page_count == 3


def test_undo_redo_and_the_trash_bring_pages_back(letter):
    pks = [page.pk for page in attach(letter, pdf(2), "a.pdf")]
    attached = ChangeSet.objects.first()
    undo(attached, by=SYSTEM)
    assert not Attachment.objects.exists()
    redo(attached, by=SYSTEM)
    delete_units([letter], by=SYSTEM)
    assert not Attachment.objects.exists()
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert sorted(Attachment.objects.values_list("pk", flat=True)) == pks


def test_the_queries_do_not_grow_with_the_pages(letter, django_assert_max_num_queries):
    with django_assert_max_num_queries(60):
        attach(letter, pdf(300), "a.pdf")
    with django_assert_max_num_queries(60):
        undo(ChangeSet.objects.first(), by=SYSTEM)


def test_only_those_who_may_publish_release_a_file(letter, make_user):
    trainee = make_user("trainee")
    with pytest.raises(Forbidden):
        attach(letter, by=trainee, is_public=True)
    assert not attach(letter, by=trainee)[0].is_public


def test_a_damaged_scan_is_refused_by_name(db):
    with pytest.raises(Refused, match=r"halb\.png.*beschädigt"):
        stored(scan(suffix=".png")[:300], "halb.png")
    assert not StoredFile.objects.exists()


def test_staff_get_tiles_of_their_own_institution_alone(letter, archivist_client, make_user):
    (page,) = attach(letter, scan(width=1300, height=900, suffix=".tif"), "a.tif")
    tile = picture_in(archivist_client.get(f"/dateien/{page.pk}/bild/1024,0,1024,1024/138,450/0/default.jpg"))
    assert (tile.width, tile.height) == (138, 450)
    assert tile(9, 9) == pytest.approx([200, 30, 30], abs=4)
    archivist_client.force_login(make_user("archivist", "fremd", Institution.objects.create(isil="DE-2", name="B")))
    assert archivist_client.get(f"/dateien/{page.pk}/{THUMBNAIL}").status_code == 404
    assert archivist_client.get(f"/dateien/{page.pk}/original/").status_code == 404


def test_a_closed_unit_shows_no_file(letter, client):
    (internal,), (released,) = attach(letter), attach(letter, pdf(1), "a.pdf", is_public=True)
    assert client.get(f"/katalog/datei/{internal.pk}/{THUMBNAIL}").status_code == 404
    assert picture_in(client.get(f"/katalog/datei/{released.pk}/{THUMBNAIL}")).height == 150
    edit_unit(letter, {"closure": [{"until": "2190"}]}, by=SYSTEM)
    assert client.get(f"/katalog/datei/{released.pk}/{THUMBNAIL}").status_code == 404
    assert client.get(f"/katalog/datei/{released.pk}/original").status_code == 404


def test_a_pdf_is_public_only_while_all_its_pages_are(letter):
    attach(letter, is_public=True)
    pages = attach(letter, pdf(2), "a.pdf", is_public=True)
    assert set(gate.public_originals()) == set(pages)
    pages[1].is_public = False
    with changing(SYSTEM, "Withdrawn", Right.PUBLISH) as log:
        ATTACHMENTS.save(log, pages[1])
    assert not gate.public_originals().exists()
