"""The words that the preview, the job and the command share."""

from collections.abc import Sequence

from django.utils.formats import number_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from cataloguing.attachments.intake.arrivals import Arrival
from cataloguing.models import Attachment, Unit


def unit_label(unit: Unit) -> str:
    """Enough to tell it from others with the same shelfmark."""
    return " · ".join(filter(None, [unit.shelfmark, unit.title[:100], unit.date_text])) or unit.identifier


def given_out_unchanged() -> str:
    return _("PDFs, sound, film and other downloads are given out unchanged, with all that is embedded in them.")


def mended_messages(arrivals: Sequence[Arrival]) -> list[str]:
    text = _("The stored original of “%(name)s” was missing or damaged. It is whole again.")
    return [text % {"name": arrival.name} for arrival in arrivals if arrival.has_mended]


def attached_message(rows: Sequence[Attachment]) -> str:
    if not rows:
        return _("Nothing was attached.")
    files, units = len({(row.unit_id, row.file_id) for row in rows}), len({row.unit_id for row in rows})
    if units > 1:
        return _("%(count)s files were attached to %(units)s units.") % {
            "units": _grouped(units),
            "count": _grouped(files),
        }
    text = ngettext(
        "%(count)s file was attached to “%(title)s”.", "%(count)s files were attached to “%(title)s”.", files
    )
    return text % {"count": _grouped(files), "title": rows[0].unit}


def tree_message(units: int) -> str:
    if not units:
        return _("Nothing was attached.")
    text = ngettext("%(count)s unit was made from the files.", "%(count)s units were made from the files.", units)
    return text % {"count": _grouped(units)}


def _grouped(count: int) -> str:
    return number_format(count, force_grouping=True)
