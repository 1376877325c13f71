"""The lines of the sheet from which a GND proposal is copied into an agency's form."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from cataloguing.gnd_proposals.dossier import Dossier
from cataloguing.gnd_proposals.facts import Fact, Section


class Line(NamedTuple):
    label: str
    values: list[tuple[str, str]]
    """Each is copied by itself, without the word that stands before it."""

    def __str__(self) -> str:
        return f"{self.label}: " + ", ".join(f"{prefix} {value}".strip() for prefix, value in self.values)


def sheet_of(dossier: Dossier) -> list[Line]:
    """Refuses a proposal that may not leave the house."""
    dossier.require_free_to_leave()
    institution = dossier.gnd_proposal.institution
    return [
        Line(_("Kind"), [("", dossier.record.get_kind_display())]),
        Line(_("Preferred name"), [("", dossier.name)]),
        *map(_line_of, dossier.facts),
        Line(_("Proposed by"), [("", institution.name), ("ISIL", institution.isil)]),
        Line(_("Identifier"), [("", dossier.record.identifier)]),
    ]


def _line_of(fact: Fact) -> Line:
    values = [
        ("", fact.value),
        ("GND", fact.number),
        (_("Code"), fact.code if fact.section == Section.COUNTRIES else ""),
        ("", fact.url if fact.text else ""),
    ]
    singular = {Section.NAMES: _("Other name"), Section.WORKS: _("Work"), Section.SOURCES: _("Source")}
    return Line(
        fact.label or singular.get(fact.section) or str(fact.section.label), [pair for pair in values if pair[1]]
    )
