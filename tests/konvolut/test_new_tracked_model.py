"""A model that is made up here gets history, undo, trash, rights and a place in the backup from one registration."""

import datetime
import shutil
import uuid
from decimal import Decimal
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.core.exceptions import ImproperlyConfigured
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.db import IntegrityError, connection, models
from django.urls import reverse

from authority.models import Record
from authority.operations.delete_records import delete_records
from authority.operations.merge_records import merge_records
from cataloguing.models import Unit
from cataloguing.operations.delete_units import delete_units
from cataloguing.tracked.unit_parts import UnitPart
from core.accounts.rights import SYSTEM, Right
from core.errors import Forbidden, Refused
from core.history import kinds
from core.history.dependants import check_references
from core.history.recording import changing
from core.history.trash import restore, trash_for
from core.history.undo import redo, undo
from core.models import ChangeSet, Institution
from tests.makers import make_record, make_unit

pytestmark = [pytest.mark.database, pytest.mark.django_db(transaction=True)]


@pytest.fixture
def scans(settings, tmp_path):
    settings.KONVOLUT_HOME = tmp_path

    class Scan(models.Model):
        unit = models.ForeignKey(Unit, models.CASCADE, related_name="+")
        caption = models.TextField()
        file = models.FileField()
        price = models.DecimalField(max_digits=6, decimal_places=2, null=True)
        length = models.DurationField(default=datetime.timedelta(days=1, minutes=3))
        made_at = models.TimeField(default=datetime.time(9, 30))
        key = models.UUIDField(default=uuid.uuid4)
        preview = models.BinaryField(default=b"\x00\xff")
        details = models.JSONField(default=dict, blank=True)
        added = models.DateTimeField(auto_now_add=True)
        photographer = models.ForeignKey(Record, models.SET_NULL, null=True, related_name="+")
        also_shows = models.ManyToManyField(Unit, related_name="+")

        class Meta:
            app_label = "cataloguing"

        def __str__(self):
            return self.caption

    with connection.schema_editor() as editor:
        editor.create_model(Scan)
    kinds.register(kind := UnitPart("scan", "Scan", Scan))
    yield kind
    kinds._KINDS.pop("scan", None)
    with connection.schema_editor() as editor:
        editor.delete_model(Scan)
    for name in ("scan", "scan_also_shows"):
        del apps.all_models["cataloguing"][name]
    apps.clear_cache()


def last_change():
    return ChangeSet.objects.first()


def save(scans, row, by=SYSTEM):
    """The operation asks for the right anywhere, so that it is the registration which holds the institution."""
    with changing(by, "Added", Right.DESCRIBE) as log:
        scans.save(log, row)
    return row


def everything(scans):
    rows = scans.model.objects.order_by("pk")
    return [
        (values | {"preview": bytes(row.preview)}, row.file.read(), [*row.also_shows.order_by("pk")])
        for row, values in zip(rows, rows.values(), strict=True)
    ]


@pytest.fixture
def made(scans, collection, archivist):
    file = make_unit(collection, "Mappe", "file")
    letter, other, photographer = make_unit(file, "Brief"), make_unit(collection, "Umschlag"), make_record("Linse, Lia")
    values = {"price": Decimal("1.5"), "details": {"dpi": [300]}, "photographer": photographer}
    scan = scans.model(unit=letter, caption="Vorderseite", file=ContentFile(b"first", "ä:1.TIF"), **values)
    with changing(archivist, "Added", Right.DESCRIBE, collection.institution_id) as log:
        scans.save(log, scan)
        scans.set_many(log, scan, "also_shows", [other.pk])
    return SimpleNamespace(
        collection=collection,
        file=file,
        letter=letter,
        other=other,
        photographer=photographer,
        scan=scan,
        state=everything(scans),
    )


def test_its_creation_and_an_edit_of_any_field_are_undone(scans, made, archivist):
    creation, scan = last_change(), made.scan
    scan.file, scan.price, scan.length, scan.preview = (
        ContentFile(b"second", "2.tif"),
        None,
        datetime.timedelta(9),
        b"1",
    )
    save(scans, scan, archivist)
    assert scans.model.objects.get().file.read() == b"second"
    undo(last_change(), by=archivist)
    assert everything(scans) == made.state
    undo(creation, by=archivist)
    assert everything(scans) == []
    redo(creation, by=archivist)
    assert everything(scans) == made.state


@pytest.mark.parametrize("way_back", ["trash", "undo"])
@pytest.mark.parametrize("deleted", ["collection", "file", "other", "photographer"])
def test_it_comes_back_whole_with_what_it_hangs_on_or_links_to(scans, made, deleted, way_back):
    delete = delete_records if deleted == "photographer" else delete_units
    delete([getattr(made, deleted)], by=SYSTEM)
    assert everything(scans) != made.state
    assert scans.model.objects.exists() == (deleted in ("other", "photographer"))
    in_trash = trash_for(SYSTEM).get()
    restore(in_trash, by=SYSTEM) if way_back == "trash" else undo(last_change(), by=SYSTEM)
    assert everything(scans) == made.state
    undo(last_change(), by=SYSTEM)
    assert scans.model.objects.exists() == (deleted in ("other", "photographer"))


def test_it_follows_a_merge(scans, made):
    survivor = merge_records(made.photographer, into=make_record("Linse, Lea"), by=SYSTEM)
    assert scans.model.objects.get().photographer == survivor
    undo(last_change(), by=SYSTEM)
    assert everything(scans) == made.state


def test_deleted_alone_it_is_in_the_trash_and_waits_there_for_its_unit(scans, made, archivist, archivist_client):
    with changing(archivist, "Deleted", Right.DESCRIBE, made.letter.institution_id) as log:
        scans.remove(log, [made.scan.pk])
    assert made.letter.get_absolute_url() in archivist_client.get(reverse("core:trash")).text
    delete_units([made.letter], by=archivist)
    letter, scan = trash_for(archivist)
    with pytest.raises(Refused, match="zuerst aus dem Papierkorb"):
        restore(scan, by=archivist)
    restore(letter, by=archivist)
    assert everything(scans) == []
    restore(scan, by=archivist)
    assert everything(scans) == made.state


def test_undoing_the_creation_of_its_unit_does_not_take_it_away(scans, collection):
    unit, creation = make_unit(collection, "Neu"), last_change()
    save(scans, scans.model(unit=unit, caption="Später", file=ContentFile(b"x", "x.tif")))
    with pytest.raises(Refused, match="Später"):
        undo(creation, by=SYSTEM)
    assert scans.model.objects.get().unit == unit


def test_another_institution_neither_reads_nor_changes_it(scans, made, make_user, archivist, client):
    stranger = make_user("archivist", "fremd", Institution.objects.create(isil="DE-2", name="Anderes Archiv"))
    histories = [
        reverse("core:history"),
        reverse("core:object_history", args=["scan", made.scan.pk]),
        reverse("core:object_history", args=["unit", made.letter.pk]),
        reverse("cataloguing:collection_history", args=[made.letter.collection_id]),
    ]
    for user, is_own in ((archivist, True), (stranger, False)):
        client.force_login(user)
        assert ["Vorderseite" in client.get(url).text for url in histories] == [is_own] * 4
        assert scans.rows_for(user).exists() == is_own
    made.scan.caption = "Geändert"
    with pytest.raises(Forbidden):
        save(scans, made.scan, stranger)
    with pytest.raises(Forbidden), changing(stranger, "Deleted", Right.DESCRIBE) as log:
        scans.remove(log, [made.scan.pk])
    save(scans, made.scan, archivist)
    with pytest.raises(Forbidden):
        undo(last_change(), by=stranger)


def test_a_backup_holds_its_rows_and_its_files_also_from_the_trash(scans, made, tmp_path):
    save(scans, scans.model(unit=made.other, caption="Rückseite", file=ContentFile(b"back", "r.tif")))
    whole = everything(scans)
    delete_units([made.file], by=SYSTEM)
    call_command("backup", tmp_path / "a.zip")
    call_command("flush", interactive=False)
    shutil.rmtree(tmp_path / "files")
    call_command("restore", tmp_path / "a.zip")
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert everything(scans) == whole


def test_without_its_registration_it_is_reported_and_no_deletion_loses_it(scans, made):
    assert check_references() == []
    del kinds._KINDS["scan"]
    assert {error.obj.name for error in check_references()} == {"unit", "photographer", "also_shows"}
    with pytest.raises(IntegrityError):
        delete_units([made.letter], by=SYSTEM)
    assert everything(scans) == made.state


def test_it_cannot_take_the_name_of_another_kind(scans):
    with pytest.raises(ImproperlyConfigured, match="contact"):
        kinds.register(UnitPart("contact", "Scan", scans.model))
