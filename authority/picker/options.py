"""Finds the options that the picker offers, and the one that Enter takes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from authority.description.kinds import RecordKind
from authority.description.life_dates import is_activity
from authority.gnd.entities import AUTHORS, Entity
from authority.gnd.lookup import find_entities, known_holders
from authority.gnd.numbers import read_number
from authority.gnd.territories import stands_for, with_territories
from authority.models import Record
from authority.models.gnd import Comparison, NumberProblem
from authority.models.names import RecentPick
from authority.operations.link_to_gnd import is_other_kind
from authority.picker.fit import Fit, begins, fit_of
from authority.picker.references import preferred_terms, used_for
from authority.resolving.written import TypedName, split_dates
from authority.search.by_name import Hit, best_hits, hits_among, names_of
from authority.search.name_terms import plain_words, starts_of
from authority.search.spelling import Speller
from authority.sharing.access import as_read_by, records_for, relations_for
from authority.works.authors import author_names
from core.accounts.rights import By
from core.elements.declaration import Description
from core.models import Term, User

SHOWN, MOST_NAMESAKES, MOST_SIMILAR = 8, 40, 3


@dataclass(frozen=True)
class Option:
    """A local record has its `pk`, a resource type without one its `term`, and an entity of the GND neither."""

    heading: str
    name: str
    kind: str
    detail: str
    gnd: str = ""
    pk: int | None = None
    term: int | None = None
    recent: bool = False
    fit: Fit = Fit.NONE
    close: bool = False
    """It is preselected. At most one option is."""


@dataclass(frozen=True)
class Offer:
    options: list[Option]
    may_be_known: bool = False
    """A record may be the one meant, so a new one is made only if the user asks for it."""
    similar: list[Option] = field(default_factory=list)
    """What a misspelt name may stand for. Enter never takes one of these by itself."""


def resource_types() -> QuerySet[Term]:
    return Term.objects.filter(vocabulary="resource_types", is_offered=True)


def local_offer(text: str, kinds: Sequence[str], user: By, first: Sequence[int] = ()) -> Offer:
    """The best fit leads, then the records `first`, then the latest picks. Nothing here waits for the network."""
    if number := read_number(text):
        return Offer(_numbered(number, kinds, user))
    typed = split_dates(text)
    recent = _recent_picks(user, kinds) if isinstance(user, User) else []
    hits = _hits(typed.name, kinds, list(dict.fromkeys([*first, *recent])), user)
    found = [replace(option, recent=option.pk in recent) for option in _record_options(hits, typed, kinds, user)]
    if RecordKind.GENRE in kinds:
        listed = [term for term in resource_types() if begins(typed.name, term.label, term.shown)]
        found += [replace(option, fit=_term_fit(typed, option)) for option in _term_options(listed, found)]
    found = _distinct(sorted(found, key=lambda option: -option.fit))
    meant = _meant(found)
    shown = [
        option for place, option in enumerate(found) if place < SHOWN or option.fit > Fit.ABBREVIATED or option.term
    ]
    is_a_heading = any(not hit.record.is_linkable and _fit(typed, hit) is Fit.SAME for hit in hits)
    may_be_known = is_a_heading or any(option.fit for option in found)
    similar = [] if may_be_known or len(shown) >= SHOWN else _similar(typed, kinds, user, shown)
    return Offer([replace(option, close=option is meant) for option in shown], may_be_known, similar)


def _similar(typed: TypedName, kinds: Sequence[str], by: By, shown: Sequence[Option]) -> list[Option]:
    hits = Speller(None, by=by, kinds=kinds).similar(typed.name, SHOWN)
    hits = [Hit(as_read_by(by, hit.record), hit.variant) for hit in hits]
    options = _distinct(list(_record_options(hits, typed, kinds, by)))
    return [option for option in options if all(option.pk != other.pk for other in shown)][:MOST_SIMILAR]


def _recent_picks(user: User, kinds: Sequence[str]) -> list[int]:
    picks = RecentPick.objects.filter(user=user, record__kind__in=with_territories(kinds), record__is_linkable=True)
    return list(picks.order_by("-picked_at").values_list("record", flat=True))


def namesakes_of(text: str, kinds: Sequence[str], by: By) -> list[Hit]:
    """The records with a name of just these words, the surname first or last. A search may cut them off."""
    names = names_of(None, by=by).filter(start__in=starts_of(text), kind__in=kinds).select_related("record")
    names = names.order_by("-is_preferred", "dates", "record")[:MOST_NAMESAKES]
    return [Hit(name.record, "" if name.is_preferred else name.text) for name in names]


def _hits(name: str, kinds: Sequence[str], recent: list[int], by: By) -> list[Hit]:
    if name:
        hits = hits_among(name, recent, by=by)[:SHOWN] + namesakes_of(name, with_territories(kinds), by)
        hits += best_hits(name, kinds=kinds, by=by, limit=2 * SHOWN)
        hits += [Hit(record, term) for record, term in used_for(name, kinds, by, SHOWN)]
    else:
        records = records_for(by).in_bulk(recent[: 2 * SHOWN])
        hits = [Hit(records[pk], "") for pk in recent if pk in records]
    return [Hit(as_read_by(by, hit.record), hit.variant) for hit in hits if stands_for(hit.record, kinds)]


def _record_options(hits: list[Hit], typed: TypedName, kinds: Sequence[str], by: By) -> Iterator[Option]:
    """A rejected term leads to its preferred one. It is still offered after that, to be merged or related."""
    preferred = preferred_terms({hit.record.pk for hit in hits}, by)
    works = {hit.record.pk for hit in hits if hit.record.kind == RecordKind.WORK}
    authors = author_names(works, relations_for(by)) if works else {}
    for hit in hits:
        option, fit = option_for(*hit, kinds=kinds, authors=authors.get(hit.record.pk, "")), _fit(typed, hit)
        terms = [as_read_by(by, term) for term in preferred.get(hit.record.pk, ()) if _is_usable(term, kinds)]
        for term in terms:
            detail = _("used for: %(name)s") % {"name": hit.record.name}
            yield replace(option_for(term, kinds=kinds), detail=detail, fit=min(fit, Fit.OTHER_FORM))
        if terms:
            detail = _("see: %(name)s") % {"name": "; ".join(term.name for term in terms)}
            option, fit = replace(option, detail=detail), min(fit, Fit.DOUBTFUL)
        if hit.record.is_linkable:
            yield replace(option, fit=fit)


def _fit(typed: TypedName, hit: Hit) -> Fit:
    record = hit.record
    return fit_of(typed, hit.variant or record.name, record.kind, record.dates, is_variant=bool(hit.variant))


def _term_fit(typed: TypedName, option: Option) -> Fit:
    return max(fit_of(typed, name, option.kind) for name in (option.name, option.heading))


def _distinct(options: list[Option]) -> list[Option]:
    first: dict[object, Option] = {}
    for option in options:
        first.setdefault((option.pk, option.term), option)
    return list(first.values())


def _meant(options: list[Option]) -> Option | None:
    """Among namesakes the user chooses. An abbreviation goes on meaning the one that they have chosen."""
    if not options or (best := options[0]).fit < Fit.ABBREVIATED:
        return None
    rivals = [option for option in options[1:] if option.fit is best.fit]
    if best.fit is Fit.ABBREVIATED:
        rivals = [o for o in rivals if plain_words(o.name) == plain_words(best.name) and o.recent >= best.recent]
    return None if rivals else best


def gnd_options(text: str, kinds: Sequence[str], by: By) -> tuple[list[Option], str]:
    """With a notice if the service could not be asked. An entity that has a record here is offered as that record."""
    typed = split_dates(text)
    found = find_entities(typed.name, kinds, SHOWN)
    holders, options = known_holders([entity.number for entity in found.entities], by), []
    for entity in found.entities:
        option, holder = entity_option(entity, kinds), holders.get(entity.number)
        fit = Fit.SAME if read_number(text) else _entity_fit(typed, option, entity.dates)
        if holder and is_other_kind(holder.kind, entity):  # picking it says what is amiss
            options.append(replace(option, fit=fit))
        elif holder and stands_for(holder, kinds):
            options += [replace(one, fit=min(fit, one.fit)) for one in _holder_options(holder, kinds, by)]
        elif not holder or (holder.is_linkable and holder.kind in with_territories(kinds)):
            options.append(replace(option, fit=fit))
    best = {option.pk or option.gnd: option for option in sorted(options, key=lambda option: option.fit)}
    options = [option for option in options if option is best[option.pk or option.gnd]]
    meant = [option for option in options if option.fit > Fit.ABBREVIATED]
    meant = meant or [option for option in options if option.fit is Fit.ABBREVIATED]
    return [replace(option, close=[option] == meant) for option in options], found.notice


def _entity_fit(typed: TypedName, option: Option, dates: str) -> Fit:
    """Among millions of names, only whole words abbreviate."""
    fit, words = fit_of(typed, option.name, option.kind, dates), plain_words(typed.name)
    return Fit.DOUBTFUL if fit is Fit.ABBREVIATED and plain_words(option.name)[: len(words)] != words else fit


def option_for(record: Record, variant: str = "", *, kinds: Sequence[str] = (), authors: str = "") -> Option:
    """Pass the record as the user reads it."""
    linked: Description = {AUTHORS: [{"text": authors}]} if authors else {}
    summary = _summary(record.kind, record.from_gnd | record.combined | linked, kinds)
    detail = " · ".join(filter(None, [_("also: %(name)s") % {"name": variant} if variant else "", summary]))
    return Option(str(record), record.name, record.kind, detail, record.gnd_id or "", pk=record.pk)


def entity_option(entity: Entity, kinds: Sequence[str]) -> Option:
    kind = entity.kind_among(kinds) or ""
    return Option(str(entity), entity.name, kind, _summary(kind, entity.description, kinds), entity.number)


def _summary(kind: str, description: Description, kinds: Sequence[str]) -> str:
    label = str(RecordKind(kind).label) if len(kinds) > 1 and kind != RecordKind.PERSON else ""
    return " · ".join(filter(None, [label, summary_of(description)]))


def summary_of(description: Description) -> str:
    """What tells namesakes apart."""
    active = [dates["text"] for dates in description.get("existence", ()) if "text" in dates and is_activity(dates)]
    parts = ["; ".join(author["text"] for author in description.get(AUTHORS, ())[:3])]
    parts += [_("active %(dates)s") % {"dates": dates} for dates in active[:1]]
    for element in ("occupations", "places"):
        texts = dict.fromkeys(s["text"] for s in description.get(element, ()) if "text" in s)
        parts.append(", ".join(list(texts)[:3]))
    return " · ".join(filter(None, parts))


def _is_usable(record: Record, kinds: Sequence[str]) -> bool:
    return record.is_linkable and stands_for(record, kinds)


def _numbered(number: str, kinds: Sequence[str], by: By) -> list[Option]:
    if record := known_holders([number], by).get(number):
        is_mistaken = Comparison.objects.filter(record=record, number=number, problem=NumberProblem.OTHER_KIND).exists()
        options = _holder_options(record, kinds, by) if stands_for(record, kinds) and not is_mistaken else []
        return [replace(option, close=option is _meant(options)) for option in options]
    options = _term_options(resource_types().filter(code=number), []) if RecordKind.GENRE in kinds else []
    return [replace(option, fit=Fit.SAME, close=len(options) == 1) for option in options]


def _holder_options(record: Record, kinds: Sequence[str], by: By) -> list[Option]:
    """The record that has a GND number, after the preferred terms that it leads to."""
    return list(_record_options([Hit(record, "")], TypedName(record.name, ""), kinds, by))


def _term_options(terms: Iterable[Term], offered: Sequence[Option]) -> list[Option]:
    """Those that have no record among the offered."""
    known = {key for o in offered if o.kind == RecordKind.GENRE for key in (o.gnd, o.name) if key}
    return [
        Option(term.shown, term.label, RecordKind.GENRE, "", term.code, term=term.pk)
        for term in terms
        if known.isdisjoint((term.code, term.label))
    ]
