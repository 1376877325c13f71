"""Finds the unit that a command or a program names."""

from django.utils.translation import gettext as _

from cataloguing.models import Unit
from core.errors import Refused
from core.text.folding import clean_line


def find_unit(name: str) -> Unit:
    """The unit with this identifier, or the collection with this shelfmark."""
    name = clean_line(name)
    if unit := Unit.objects.filter(identifier=name).first():
        return unit
    found = list(Unit.objects.collections().filter(shelfmark=name)) if name else []
    if len(found) > 1:
        message = _("Several collections have the shelfmark %(name)s. Use an identifier: %(identifiers)s.")
        raise Refused(message % {"name": name, "identifiers": ", ".join(unit.identifier for unit in found)})
    if not found:
        cause = _("No unit has the identifier %(name)s, and no collection has that shelfmark.") % {"name": name}
        example = _("An identifier looks like DE-1a-17. The editor shows it at the foot of the right pane.")
        raise Refused(f"{cause} {example}")
    return found[0]
