"""An accession's closure period: a statement of the element that units have, whose end is computed only at a unit."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from cataloguing.description.elements import ELEMENTS
from cataloguing.visibility.closure import as_date, closed_until
from core.dates.showing import day_shown
from core.elements.cleaning import clean_statements
from core.elements.declaration import Statement
from core.elements.display import part_text
from core.errors import Invalid, Problem

CLOSURE = ELEMENTS["closure"]


def clean_closure(typed: Sequence[Statement]) -> list[Statement]:
    """A problem names the form's field for its part."""
    try:
        cleaned = clean_statements(CLOSURE, typed)
    except Invalid as invalid:
        raise Invalid([Problem(p.message, part=f"closure_{p.part}") for p in invalid.problems]) from invalid
    if any("until" in closure and "years" in closure for closure in cleaned):
        message = _("Give either the end of the closure period or a number of years, not both.")
        raise Invalid([Problem(message, part="closure_until")])
    if any(closure.get("after") and not closure.get("years") for closure in typed):
        raise Invalid([Problem(_("Give the number of years, or leave “after” empty."), part="closure_years")])
    return [c | {"after": c.get("after", "creation")} if "years" in c else c for c in cleaned]


def closure_in_words(closures: Sequence[Statement]) -> str:
    return " ".join(map(_in_words, closures))


def _in_words(closure: Statement) -> str:
    values = {"day": day_shown(as_date(closed_until([closure]))) if "until" in closure else ""}
    if "years" in closure:
        after = part_text(CLOSURE.by_name["after"], closure.get("after", "creation"), {})
        values |= {"years": closure["years"], "after": after}
        text = _("Closed for %(years)s years after %(after)s.")
        if "until" in closure:
            text = _("Closed for %(years)s years after %(after)s, until %(day)s.")
    else:
        text = _("Closed until %(day)s.")
    return text % values + (" " + _("The description is hidden until then.") if closure.get("hides") else "")
