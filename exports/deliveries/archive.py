"""Making a delivery and keeping it, one at a time or several in a ZIP."""

import io
import shutil
import tempfile
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from cataloguing.models import Unit
from core.accounts.rights import By, Right, institutions_for, may, require
from core.errors import Refused
from core.files.store import FlatStore
from core.jobs import Progress, no_progress
from core.models import Institution
from core.text.checksums import file_checksum
from core.web.http import safe_file_name
from exports.deliveries.cards import DDB, RECIPIENTS
from exports.deliveries.changes import packed_manifest_of
from exports.deliveries.counting import no_changes
from exports.deliveries.pipeline import file_name, make_into
from exports.deliveries.targets import TARGETS, Scope, Target
from exports.formats.common.findings import FindingGroup, Obstructed
from exports.formats.common.source import Source
from exports.formats.ddb.checks import is_abroad
from exports.models.deliveries import ChangeCount, Delivery


def deliveries_for(by: By) -> QuerySet[Delivery]:
    """Those of the institutions for which one may deliver, and those of the whole site."""
    if not may(by, Right.IMPORT_EXPORT):
        return Delivery.objects.none()
    return Delivery.objects.filter(Q(institution__in=institutions_for(by, Right.IMPORT_EXPORT)) | Q(institution=None))


def last_delivery(target: Target, source: Source) -> Delivery | None:
    return series_of(target.name, _owner(target, source), _collection(target, source)).first()


def previous_of(delivery: Delivery) -> Delivery | None:
    return series_of(delivery.target, delivery.institution_id, delivery.collection).filter(pk__lt=delivery.pk).first()


def series_of(target: str, institution_id: int | None, collection: int | None) -> QuerySet[Delivery]:
    return Delivery.objects.filter(target=target, institution=institution_id, collection=collection)


def deliver(target: Target, source: Source, *, by: By) -> Delivery:
    require(by, Right.IMPORT_EXPORT, _owner(target, source))
    with tempfile.TemporaryFile() as file:
        delivery, _advice = prepare(file, target, source, by=by)
        return keep(delivery, file)


def prepare(
    file: IO[bytes], target: Target, source: Source, *, by: By, with_advice: bool = False
) -> tuple[Delivery, list[FindingGroup]]:
    """Make the file, and a record of it that is yet to be kept. Both are of the same moment."""
    with source.unchanging():
        advice = make_into(file, target, source, with_advice=with_advice)
        return _record(target, source, file, by), advice


def keep(delivery: Delivery, file: IO[bytes]) -> Delivery:
    _store(delivery, file)
    _save([delivery])
    return delivery


class Part(NamedTuple):
    """One file of a ZIP."""

    target: Target
    institution: Institution
    collection: Unit | None


def deliver_together(
    target: Target,
    collections: Sequence[Unit],
    file: IO[bytes],
    *,
    by: By,
    progress: Progress = no_progress,
) -> list[Delivery]:
    """All of them or none."""
    parts = [Part(target, collection.institution, collection) for collection in collections]
    deliveries, obstacles = _write_zip(parts, file, by, progress)
    if obstacles:
        way_on = _("Open a collection under “Deliveries”: its page leads to each field and setting that is at fault.")
        raise Refused("\n\n".join([_("Nothing was delivered."), *(text for _part, text in obstacles), way_on]))
    return _keep_packed(deliveries, file)


def deliver_what_is_ready(
    parts: Sequence[Part], file: IO[bytes], *, by: By, progress: Progress = no_progress
) -> tuple[list[Delivery], list[tuple[Part, str]]]:
    """Gives the deliveries, and the parts that were left out, each with what stands in its way."""
    deliveries, obstacles = _write_zip(parts, file, by, progress)
    return _keep_packed(deliveries, file), obstacles


def _write_zip(
    wanted: Sequence[Part], file: IO[bytes], by: By, progress: Progress
) -> tuple[list[Delivery], list[tuple[Part, str]]]:
    """Findbücher for the DDB come with the Tektonik of each archive that can have one."""
    for institution in {part.institution for part in wanted}:
        require(by, Right.IMPORT_EXPORT, institution.pk)
    archives = dict.fromkeys(part.institution for part in wanted if part.target.name == "ddb")
    parts = [*wanted, *(Part(TARGETS["ddb-tectonics"], each, None) for each in archives if not is_abroad(each))]
    has_folders = len({part.target.card.name for part in wanted}) > 1
    deliveries, obstacles = [], []
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for done, part in enumerate(parts):
            progress(done, len(parts), str(part.collection or part.institution))
            with tempfile.TemporaryFile() as made:
                try:
                    delivery, _advice = prepare(made, part.target, Source(part.collection, part.institution), by=by)
                except Obstructed as obstacle:
                    obstacles.append((part, obstacle.for_pages))
                else:
                    deliveries.append(delivery)
                    recipient = part.target.card if part.collection else DDB
                    _pack(archive, f"{recipient.name}/" if has_folders else "", delivery, made)
    return deliveries, obstacles


def _keep_packed(deliveries: list[Delivery], file: IO[bytes]) -> list[Delivery]:
    with zipfile.ZipFile(file) as archive:
        for delivery, member in zip(deliveries, archive.infolist(), strict=True):
            with archive.open(member) as packed:
                _store(delivery, packed)
    _save(deliveries)
    return deliveries


def _pack(archive: zipfile.ZipFile, folder: str, delivery: Delivery, file: IO[bytes]) -> None:
    member = zipfile.ZipInfo(folder + delivery.file_name, timezone.localtime().timetuple()[:6])
    member.compress_type, member.file_size = archive.compression, delivery.size
    file.seek(0)
    with archive.open(member, "w") as packed:
        shutil.copyfileobj(file, packed)


def kept_path(delivery: Delivery) -> Path:
    """The very file that was delivered."""
    with suppress(FileNotFoundError, IsADirectoryError), delivery.path.open("rb") as file:
        if file_checksum(file) == delivery.checksum:
            return delivery.path
    message = _("The kept file %(name)s is missing or has been altered. Restore a backup, or deliver anew.")
    raise Refused(message % {"name": delivery.file_name})


def _owner(target: Target, source: Source) -> int | None:
    return source.institution.pk if source.institution and target.scope is not Scope.SITE else None


def _collection(target: Target, source: Source) -> int | None:
    return source.top.pk if source.top and target.is_of_units else None


def _record(target: Target, source: Source, file: IO[bytes], by: By) -> Delivery:
    manifest, unit_count = packed_manifest_of(target, source)
    delivery = Delivery(
        target=target.name,
        institution_id=_owner(target, source),
        collection=_collection(target, source),
        title=str(source.top if target.is_of_units else source.institution or ""),
        maker=by.display_name,
        file_name=safe_file_name(file_name(target, source)),
        size=file.seek(0, io.SEEK_END),
        unit_count=unit_count,
        packed_manifest=manifest,
    )
    if target.card.name in RECIPIENTS and source.top and not source.top.parent_id:
        delivery.change_count = no_changes(source)
    return delivery


def _save(deliveries: list[Delivery]) -> None:
    counts = [delivery.change_count for delivery in deliveries if hasattr(delivery, "change_count")]
    with transaction.atomic():
        Delivery.objects.bulk_create(deliveries)
        ChangeCount.objects.bulk_create(counts)


def _store(delivery: Delivery, file: IO[bytes]) -> None:
    """The store names the file for its checksum, which the record then gets."""
    delivery.checksum = Path(FlatStore("deliveries").save(delivery.file_name, file)).stem
