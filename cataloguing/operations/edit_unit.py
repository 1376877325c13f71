"""Changes the description, level or audience of one unit."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.description.cleaning import Typed, describe_draft
from cataloguing.models import Unit
from cataloguing.review.own_version import OwnVersion
from cataloguing.stacks.locations import at_present_places
from cataloguing.store.units import reloaded, save_units
from core.accounts.rights import By, Right
from core.errors import Conflict
from core.history.recording import changing


def edit_unit(
    unit: Unit,
    description: Typed,
    *,
    by: By,
    level: str | None = None,
    audience: str | None = None,
    version: int | None = None,
) -> Unit:
    """Replace the given elements. With `version`, refuse if the unit has been edited since that one was read."""
    with changing(by, gettext_noop("Edited"), Right.DESCRIBE, unit.institution_id, str(unit)) as log:
        was_own_version, unit = unit.awaits_review, OwnVersion(by).of(reloaded(unit))
        if version not in (None, unit.version if was_own_version else unit.version - unit.proposed_edits):
            raise Conflict(_("Someone else has changed “%(title)s” in the meantime.") % {"title": unit})
        if "location" in description or "containers" in description:
            at_present_places([unit])
        draft = unit.draft()
        draft.level, draft.audience = level or unit.level, audience or unit.audience
        describe_draft(draft, description, by=by)
        save_units(log, [draft], {unit.pk: unit})
    return OwnVersion(by).of(reloaded(unit))
