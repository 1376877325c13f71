"""Finds public units whose own words speak of a closure, while no closure period closes them."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from cataloguing.visibility.closure_words import unenforced_closure_in
from cataloguing.visibility.reading import UnitInContext
from exports.formats.common.findings import Finding, Rule

UNENFORCED_CLOSURE = Rule(
    "unenforced_closure",
    _("The unit's text speaks of a closure, but it has no closure period. The text alone closes and hides nothing."),
    _("Make it internal, or give it a closure period and choose there whether that hides the description."),
    is_about_privacy=True,
)


def unenforced_closure(unit: UnitInContext) -> Iterator[Finding]:
    """Takes the full edition of a public unit, since an internal note may say so too."""
    if mention := unenforced_closure_in(unit.description, unit.level, unit.closed_until):
        yield Finding(UNENFORCED_CLOSURE, unit, mention.words, mention.element)
