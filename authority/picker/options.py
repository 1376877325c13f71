"""What the picker offers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from authority.gnd.entities import Entity
from authority.gnd.lookup import find_entities, holders_of
from authority.gnd.numbers import read_number
from authority.kinds import RecordKind
from authority.models import Record
from authority.models.names import RecentPick
from authority.names.search import Hit, best_hits, hits_among
from authority.names.terms import joined_words, plain_words, terms_of
from authority.picker.typed import split_dates
from core.elements.declaration import Description
from core.models import Term, User

SHOWN = 8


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
    close: bool = False
    """So like what was typed that it may be preselected."""


def resource_types() -> QuerySet[Term]:
    return Term.objects.filter(vocabulary="resource_types", is_offered=True)


def local_options(text: str, kinds: Sequence[str], user: User) -> list[Option]:
    """What the user picked last comes first. Nothing here waits for the network."""
    if number := read_number(text):
        return _numbered(number, kinds)
    name, dates = split_dates(text)
    picks = RecentPick.objects.filter(user=user, record__kind__in=kinds, record__is_linkable=True)
    recent = list(picks.order_by("-picked_at").values_list("record", flat=True))
    if name:
        # Mere headings are few. Dropping them here spares the database a join with all records.
        best = [hit for hit in best_hits(name, kinds=kinds, by=user, limit=2 * SHOWN) if hit.record.is_linkable]
        hits = hits_among(name, recent, by=user)[:SHOWN] + best[:SHOWN]
    else:
        records = Record.objects.in_bulk(recent[:SHOWN])
        hits = [Hit(records[pk], "") for pk in recent if pk in records]
    options = {
        hit.record.pk: replace(
            option_for(*hit, kinds=kinds), recent=hit.record.pk in recent, close=_is_close(hit, name, dates)
        )
        for hit in hits
    }
    found = list(options.values())[:SHOWN]
    if RecordKind.GENRE in kinds:
        found += _term_options((term for term in resource_types() if _begins(name, term.label, term.shown)), found)
    phrase = plain_words(name)
    # A whole name beats a longer one that was used lately: after "Bernau", "Bern" still gives Bern.
    return sorted(found, key=lambda o: (not (o.close and len(name) > 3 and plain_words(o.name) == phrase), not o.close))


def gnd_options(text: str, kinds: Sequence[str]) -> tuple[list[Option], str]:
    """With a notice if the service could not be asked. An entity that has a record here is offered as that record."""
    name, dates = split_dates(text)
    found = find_entities(name, kinds, SHOWN)
    holders, options = holders_of([entity.number for entity in found.entities]), []
    for entity in found.entities:
        if not (record := holders.get(entity.number)):
            options.append(_entity_option(entity, kinds))
        elif record.kind in kinds and record.is_linkable:
            options.append(option_for(record, kinds=kinds))
    meant = options if read_number(text) else [option for option in options if _is_named(option, name, dates)]
    # Among namesakes the user has to choose.
    return [replace(option, close=[option] == meant) for option in options], found.notice


def _is_named(option: Option, name: str, dates: str) -> bool:
    """The typed words are the first words of its name, and it has the typed years."""
    typed, years = plain_words(name), plain_words(dates)
    return plain_words(option.name)[: len(typed)] == typed and set(years) <= set(plain_words(option.heading))


def option_for(record: Record, variant: str = "", *, kinds: Sequence[str] = ()) -> Option:
    notes = [_("also: %(name)s") % {"name": variant} if variant else "", _summary(record.kind, record.combined, kinds)]
    detail = " · ".join(filter(None, notes))
    return Option(str(record), record.name, record.kind, detail, record.gnd_id or "", pk=record.pk)


def _entity_option(entity: Entity, kinds: Sequence[str]) -> Option:
    kind = entity.kind_among(kinds) or ""
    return Option(str(entity), entity.name, kind, _summary(kind, entity.description, kinds), entity.number)


def _summary(kind: str, description: Description, kinds: Sequence[str]) -> str:
    label = str(RecordKind(kind).label) if len(kinds) > 1 and kind != RecordKind.PERSON else ""
    return " · ".join(filter(None, [label, summary_of(description)]))


def summary_of(description: Description) -> str:
    """What tells namesakes apart."""
    parts = []
    for element in ("occupations", "places"):
        texts = dict.fromkeys(s["text"] for s in description.get(element, ()) if "text" in s)
        parts.append(", ".join(list(texts)[:3]))
    return " · ".join(filter(None, parts))


def _numbered(number: str, kinds: Sequence[str]) -> list[Option]:
    if record := holders_of([number]).get(number):
        is_usable = record.kind in kinds and record.is_linkable
        return [replace(option_for(record, kinds=kinds), close=True)] if is_usable else []
    return _term_options(resource_types().filter(code=number), []) if RecordKind.GENRE in kinds else []


def _term_options(terms: Iterable[Term], offered: Sequence[Option]) -> list[Option]:
    known = {option.gnd or option.name for option in offered}
    return [
        Option(term.shown, term.label, RecordKind.GENRE, "", term.code, term=term.pk, close=True)
        for term in terms
        if (term.code or term.label) not in known
    ]


def _begins(text: str, *names: str) -> bool:
    words = [word for name in names for word in plain_words(name) + joined_words(name)]
    return all(any(word.startswith(term) for word in words) for term in terms_of(text))


def _is_close(hit: Hit, name: str, dates: str) -> bool:
    """Typed dates that the record lacks or contradicts mean a namesake."""
    years = [word for word in plain_words(dates) if len(word) == 4 and word.isdigit()]
    return _begins(" ".join([name, *years]), hit.variant or hit.record.name, hit.record.dates)
