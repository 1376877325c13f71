"""Prepares a name for the GND. What is chosen and added stays in the proposal, so no public output changes."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.description.kinds import RecordKind
from authority.store.records import reloaded_for
from cataloguing.gnd_proposals.countries import country_names
from cataloguing.gnd_proposals.dossier import Dossier, why_not_proposable, wordings_of
from cataloguing.gnd_proposals.facts import LONGEST_TEXT
from cataloguing.models.gnd_proposals import GndProposal
from cataloguing.tracked.gnd_proposals import GND_PROPOSALS
from core.accounts.rights import By, Right
from core.errors import Conflict, Invalid, Problem, Refused
from core.history.recording import changing
from core.text.folding import clean_line

MOST_LINES = 20


@dataclass(frozen=True)
class Choice:
    keys: Collection[str] = ()
    """Of the facts that the dossier offers."""
    countries: Sequence[str] = ()
    occupations: Sequence[str] = ()
    biography: str = ""
    sources: Sequence[str] = ()


def prepare_gnd_proposal(dossier: Dossier, choice: Choice, *, by: By) -> GndProposal:
    """Saves the dossier's proposal, which may be new, with this choice."""
    given = dossier.gnd_proposal
    action = gettext_noop("GND proposal changed") if given.pk else gettext_noop("GND proposal prepared")
    with changing(by, action, Right.ADD_NAMES, given.institution_id, given.record.name) as log:
        row = current(given, by) if given.pk else _new(given, by)
        if cause := why_not_proposable(row.record):
            raise Refused(cause)
        apply_choice(row, dossier, choice)
        GND_PROPOSALS.save(log, row)
    return row


def apply_choice(row: GndProposal, dossier: Dossier, choice: Choice) -> None:
    """Checks the choice and puts it into the row, which is not saved."""
    if not set(choice.keys) <= dossier.offered.keys():
        raise Refused(no_longer_offered())
    if not set(choice.countries) <= country_names().keys():
        raise Invalid([Problem(_("Choose a country from the list."), part="country")])
    row.chosen = wordings_of(dossier.offered[key] for key in choice.keys)
    row.countries = list(dict.fromkeys(choice.countries))
    row.occupations = _lines(choice.occupations, "occupations") if row.record.kind == RecordKind.PERSON else []
    row.biography = "".join(_lines([choice.biography], "biography"))
    row.sources = _lines(choice.sources, "sources")


def no_longer_offered() -> str:
    return _("Something that you chose has just been changed or withdrawn. Check your choice and save again.")


def current(gnd_proposal: GndProposal, by: By) -> GndProposal:
    """As it is now. Call it inside `changing`."""
    if row := GND_PROPOSALS.rows_for(by).select_related("record").filter(pk=gnd_proposal.pk).first():
        return row
    raise Refused(_("This GND proposal no longer exists."))


def _new(given: GndProposal, by: By) -> GndProposal:
    record = reloaded_for(by, given.record)
    if record.gnd_proposals.filter(institution=given.institution_id).exists():
        raise Conflict(_("A GND proposal for “%(name)s” has been prepared in the meantime.") % {"name": record.name})
    return GndProposal(record=record, institution_id=given.institution_id)


def _lines(typed: Iterable[str], part: str) -> list[str]:
    lines = list(dict.fromkeys(filter(None, map(clean_line, typed))))
    if len(lines) > MOST_LINES:
        raise Invalid([Problem(_("Give at most %(most)s lines.") % {"most": MOST_LINES}, part=part)])
    if long := next((line for line in lines if len(line) > LONGEST_TEXT), None):
        message = _("“%(start)s …” is longer than %(most)s characters. Shorten it.")
        raise Invalid([Problem(message % {"start": long[:30], "most": LONGEST_TEXT}, part=part)])
    return lines
