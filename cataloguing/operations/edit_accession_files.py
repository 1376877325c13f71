"""Gives accessions their contracts and other files, and deletes them."""

from collections.abc import Sequence

from django.utils.translation import gettext_noop

from cataloguing.models.accessions import Accession, AccessionFile
from cataloguing.tracked.accession_parts import ACCESSION_FILES
from core.accounts.rights import By, Right
from core.history.recording import changing
from core.models import StoredFile
from core.text.folding import clean_line


def add_accession_files(
    accession: Accession, files: Sequence[tuple[StoredFile, str]], *, by: By
) -> list[AccessionFile]:
    """Each with its name. One that the accession has under that name already is not added again."""
    action = gettext_noop("Files attached")
    with changing(by, action, Right.ACCESSIONS, accession.institution_id, accession.number) as log:
        present = set(accession.files.values_list("file", "name"))
        new = (key for key in dict.fromkeys((file.pk, clean_line(name)) for file, name in files) if key not in present)
        rows = [AccessionFile(accession=accession, file_id=file, name=name) for file, name in new]
        ACCESSION_FILES.save(log, *rows)
    return rows


def delete_accession_file(row: AccessionFile, *, by: By) -> None:
    action, accession = gettext_noop("Files deleted"), row.accession
    with changing(by, action, Right.ACCESSIONS, accession.institution_id, accession.number) as log:
        ACCESSION_FILES.remove(log, [row.pk])
