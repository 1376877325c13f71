"""Scores a GND entity as a match for a record, with reasons. The points only order the candidates."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _
from rapidfuzz import fuzz

from authority.description.elements import NAME_ELEMENTS
from authority.description.kinds import RecordKind
from authority.gnd.entities import RELATIONS, Entity
from authority.models import Record
from authority.resolving.written import split_dates
from authority.search.identifiers import identifier_key
from authority.search.name_terms import plain_words
from cataloguing.matching.evidence import Evidence
from cataloguing.matching.lifetime import Clash, Involvement, Life, life_of
from core.dates import Span, overall
from core.text.folding import fold

_QUALIFIER = re.compile(r"\([^()]*\)|<[^<>]*>|\[[^\[\]]*\]")
_TITLES = {"dr", "prof", "frau", "herr", "fraulein", "von", "van", "de", "zu"}
_SIMILAR = 80
SAME_NAME = 44
"""The points for a name that the GND has as a variant."""


@dataclass(frozen=True)
class Reason:
    points: int
    text: str


def reasons_for(entity: Entity, record: Record, evidence: Evidence, also_named: Sequence[str] = ()) -> list[Reason]:
    """The first is about the name."""
    reasons = [_name(entity, record, also_named), *_shared(entity, record, evidence)]
    life = life_of(entity.description)
    if life and (ours := life_of(record.combined)):
        reasons += _dates(ours, life)
    if record.kind == RecordKind.PERSON:
        reasons += _plausibility(life, evidence) if life else [Reason(0, _("The GND gives no life dates."))]
    return reasons


def names_of(record: Record) -> list[str]:
    stated = [s for element in NAME_ELEMENTS for s in record.combined.get(element, ()) if "text" in s]
    return [split_dates(statement["text"]).name for statement in stated[:20]]


def bare(name: str) -> str:
    return _QUALIFIER.sub(" ", name).strip() or name


def _name(entity: Entity, record: Record, also_named: Sequence[str]) -> Reason:
    own, is_person = [*names_of(record), *also_named], record.kind == RecordKind.PERSON
    likeness = [(max(_likeness(name, theirs, is_person) for name in own), theirs) for theirs in entity.names]
    best, name = max(likeness, key=lambda pair: pair[0] - (pair[1] != entity.name) * 5)
    is_variant, values = name != entity.name, {"name": name}
    if best == 100:
        text = _("The GND has this name as a variant: %(name)s") % values if is_variant else _("The name is the same.")
        return Reason(SAME_NAME if is_variant else 50, text)
    if best >= _SIMILAR:
        text = _("A variant is similar: %(name)s") % values if is_variant else _("The name is similar.")
        return Reason(best - 58 - 5 * is_variant, text)
    return Reason((best - _SIMILAR) // 3, _("The name differs."))


def _likeness(ours: str, theirs: str, is_person: bool) -> int:
    """From 0 to 100, whatever the order of the words."""
    if sorted(plain_words(ours)) == sorted(plain_words(theirs)):
        return 100
    one, other = ([w for w in plain_words(bare(name)) if not (is_person and w in _TITLES)] for name in (ours, theirs))
    if sorted(one) == sorted(other):
        return 96
    if is_person and len(one) > 1 and len(other) > 1 and one[0] == other[0]:
        pairs = zip(one[1:], other[1:], strict=False)
        if all(a == b or (min(len(a), len(b)) == 1 and a[0] == b[0]) for a, b in pairs):
            return 90
    return min(int(fuzz.token_sort_ratio(" ".join(one), " ".join(other))), 89)


def _dates(ours: Life, theirs: Life) -> Iterator[Reason]:
    gaps = [abs(a - b) for a, b in ((ours.born, theirs.born), (ours.died, theirs.died)) if a and b]
    if gaps and max(gaps) == 0:
        yield Reason(20 * len(gaps), _("The years are the same."))
    elif gaps and (max(gaps) <= 2 or min(gaps) == 0):
        yield Reason(10, _("The years agree in part."))
    elif gaps:
        yield Reason(-60, _("The years contradict those entered here."))


def _plausibility(life: Life, evidence: Evidence) -> Iterator[Reason]:
    dated = [(use.part, use.when) for use in evidence.uses if use.when]
    clashes = [(clash, part, when) for part, when in dated if (clash := life.clash(part, when))]
    if clashes:
        text = _impossible(life, *clashes[0])
        if len(dated) > 1:
            text += " " + _("(%(count)s of %(total)s dated units)") % {"count": len(clashes), "total": len(dated)}
        # One wrong date among many is more likely a slip in the catalogue.
        yield Reason(-5 - 65 * len(clashes) // len(dated), text)
    elif (period := overall(when for _part, when in dated)) and all(life.covers(when) for _part, when in dated):
        yield Reason(15, _("Alive at the time of the units (%(period)s).") % {"period": _years(period)})


def _impossible(life: Life, clash: Clash, part: Involvement, when: Span) -> str:
    values = {"born": life.born, "died": life.died, "date": _years(when)}
    if clash is Clash.AFTER_DEATH:
        if part is Involvement.WROTE:
            return _("Someone who died in %(died)s wrote nothing in %(date)s.") % values
        return _("Someone who died in %(died)s received no letter in %(date)s.") % values
    if part in (Involvement.WROTE, Involvement.AUTHORED):
        return _("Someone born in %(born)s wrote nothing in %(date)s.") % values
    if part is Involvement.RECEIVED:
        return _("Someone born in %(born)s received no letter in %(date)s.") % values
    return _("Someone born in %(born)s does not appear in a document of %(date)s.") % values


def _years(span: Span) -> str:
    return Span(span.start[:4], span.end[:4]).display()


def _shared(entity: Entity, record: Record, evidence: Evidence) -> Iterator[Reason]:
    ours, theirs = record.combined, entity.description
    keys = {identifier_key(s.get("kind", ""), s.get("text", "")) for s in ours.get("identifiers", ())}
    if files := [s["kind"] for s in theirs.get("identifiers", ()) if identifier_key(s["kind"], s["text"]) in keys]:
        yield Reason(60, _("The identifier in %(file)s is the same.") % {"file": files[0]})
    if related := [r["text"] for r in theirs.get(RELATIONS, ()) if r["number"] in evidence.companions]:
        yield Reason(15, _("The GND relates it to %(name)s, linked in the same units.") % {"name": related[0]})
    places = evidence.places | {fold(s.get("text", "")) for s in ours.get("places", ())}
    if common := [place for place in entity.texts("places") if {fold(place), fold(bare(place))} & places]:
        yield Reason(5, _("The place %(name)s occurs here too.") % {"name": common[0]})
    occupations = {fold(s.get("text", "")) for s in ours.get("occupations", ())}
    if common := [text for text in entity.texts("occupations") if fold(text) in occupations]:
        yield Reason(8, _("The occupation is the same: %(name)s") % {"name": common[0]})
