"""Checks every original against its checksum, and every derivative by reading it."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from core.db.bulk import chunks
from core.files import derivatives, pyramids
from core.files.libraries import Unreadable
from core.files.originals import on_disk
from core.files.pages import image_pages
from core.files.store import ContentStore, copy, name_for, store
from core.files.uses import uses_of
from core.models.files import StoredFile


class Finding(NamedTuple):
    message: str
    is_mended: bool


def check_files(*, repair: bool, spares: ContentStore) -> Iterator[Finding]:
    """`spares` has the backups' copies, and each side mends the other. A missing derivative is no damage."""
    kept = StoredFile.objects.filter(state=StoredFile.State.KEPT).order_by("pk")
    for pks in chunks(list(kept.values_list("pk", flat=True)), 100):
        for file in kept.filter(pk__in=pks):
            name = name_for(file.checksum)
            if store().is_intact(name):
                if spares.exists(name) and not spares.is_intact(name):
                    cause = _("The copy for the automatic backups is damaged")
                    yield Finding(_about(file, cause), repair and copy(name, store(), spares))
                yield from _check_derivatives(file, repair=repair)
            elif kept.filter(pk=file.pk).exists():  # and was not purged meanwhile
                is_there = store().exists(name)
                cause = _("The original does not match its checksum") if is_there else _("The original is missing")
                yield Finding(_about(file, cause), is_mended := repair and copy(name, spares, store()))
                if is_mended:
                    yield from _check_derivatives(file, repair=repair)


def _check_derivatives(file: StoredFile, *, repair: bool) -> Iterator[Finding]:
    damaged = [path for path in derivatives.folder_of(file.checksum).glob("*.tif") if not pyramids.is_whole(path)]
    if repair:
        for path in damaged:
            path.unlink(missing_ok=True)
        try:
            _make_missing(file)
        except Unreadable:
            yield Finding(_about(file, _("The original cannot be read")), False)
            return
    if damaged:
        yield Finding(_about(file, _("An image made from the original is damaged")), repair)


def _make_missing(file: StoredFile) -> None:
    """The pages of a PDF get theirs when they are shown."""
    paths = (pyramids.path_of(file.checksum, number) for number in range(file.page_count))
    if file.form == StoredFile.Form.IMAGE and not all(path.exists() for path in paths):
        with on_disk(file) as original:
            pyramids.make_missing(image_pages(original, file.media_type), file.checksum)


def _about(file: StoredFile, cause: str) -> str:
    uses = uses_of(file) or [_("%(name)s (unused)") % {"name": file.taken_in_as}]
    return f"{cause}: {'; '.join(uses)} [{file.checksum}]"
