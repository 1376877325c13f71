"""A collection as a checked file."""

from typing import IO

from django.utils.translation import gettext as _

from cataloguing.models import Unit
from cataloguing.reading import Edition, walk
from core.errors import Conflict
from exports.ead.mapping import Profile
from exports.ead.validation import faults_of
from exports.ead.writing import write_finding_aid


def export_finding_aid(unit: Unit, profile: Profile, file: IO[bytes], base_url: str = "") -> None:
    """Write to a seekable file and validate it. If this refuses, the file must not be handed out."""
    edition = Edition.FULL if profile is Profile.FULL else Edition.PUBLIC
    write_finding_aid(walk(unit, edition), file, profile, base_url)
    if faults := faults_of(file, profile):
        raise Conflict(_("The file was not handed out, because it is not valid."), faults)
