"""Searches the public texts for the names of withdrawn records."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _
from pyroaring import BitMap

from authority.description.elements import ELEMENTS as RECORD_ELEMENTS
from authority.description.elements import NAME_ELEMENTS
from authority.description.kinds import ACTORS
from authority.models import Record, Relation
from authority.models.names import NameWord, RecordText
from authority.sharing.access import as_read_by, records_for
from authority.sharing.rights import may_edit, may_publish
from cataloguing.description.elements import ELEMENTS
from cataloguing.mentions.mention import Mention, passages_in
from cataloguing.mentions.spotting import NameForm, Spotter, form_of
from cataloguing.models import Attachment, Link, Portrait, Unit
from cataloguing.models.links import readable_links
from cataloguing.search import postings
from cataloguing.visibility import gate
from core.accounts.rights import By, Right, may
from core.db.bulk import among, chunks
from core.elements.declaration import Element, Part, SearchField, Statement, table
from core.elements.statements import without

_COLUMNS = table(
    Element(name, "", label, "", (Part("text", label, essential=True),))
    for name, label in {
        "target_name": _("Relation"),
        "note": _("Note on a relation"),
        "label": _("Caption"),
        "credit": _("Credit"),
    }.items()
)
"""The columns of relations, pages and portraits that hold public text, read as if they were elements."""
_MOST_WORDS_IN_A_QUERY = 40


def withdrawn_for(by: By) -> QuerySet[Record]:
    return records_for(by).filter(is_publishable=False, kind__in=ACTORS)


class Mentions:
    """Those of some withdrawn records, by the names that `by` knows them under. Other institutions' texts count too."""

    def __init__(self, records: QuerySet[Record], by: By) -> None:
        self.records, self.by = {record.pk: as_read_by(by, record) for record in records}, by

    def all(self) -> list[Mention]:
        """The certain ones first."""
        searches = (self._in_units, self._in_captions, self._in_records, self._in_relations, self._in_credits)
        found = [mention for search in searches for mention in search()] if self.records else []
        return sorted(found, key=lambda mention: not mention.is_certain)

    @cached_property
    def spotter(self) -> Spotter:
        forms = {*self._own_forms(), *self._forms_as_found()}
        surnames = {form.core[-1] for form in forms if form.core}
        namesakes = gate.linkable_in_public().filter(kind__in=ACTORS, pk__in=_named(surnames))
        return Spotter(forms, (form_of(*row) for row in namesakes.values_list("pk", "kind", "name")))

    def _own_forms(self) -> Iterator[NameForm]:
        for pk, record in self.records.items():
            yield form_of(pk, record.kind, record.name)
            names = (name["text"] for element in NAME_ELEMENTS for name in record.combined.get(element, ()))
            yield from (form_of(pk, record.kind, name, is_preferred=False) for name in names)

    def _forms_as_found(self) -> Iterator[NameForm]:
        linking = readable_links(self.by).filter(record__in=among(self.records)).values("unit")
        for description in Unit.stored.filter(pk__in=linking).values_list("description", flat=True).iterator():
            for link in description.get("actors", ()):
                if "as_found" in link and (record := self.records.get(link["record"])):
                    yield form_of(record.pk, record.kind, link["as_found"], is_preferred=False)

    def _in_units(self) -> Iterator[Mention]:
        terms = [field + word for field in SearchField for word in self.spotter.last_words]
        citing = BitMap(Link.objects.filter(element="works").values_list("unit", flat=True))  # authors are not indexed
        for chunk in chunks(postings.union([citing, *map(postings.any_of, chunks(terms))])):
            units = gate.public_units().filter(pk__in=chunk).order_by("pk")
            stated = [(u, name, s) for u in units for name, statements in u.description.items() for s in statements]
            public = gate.public_descriptions([{name: [statement]} for _unit, name, statement in stated])
            for (unit, name, statement), shown in zip(stated, public, strict=True):
                # The authors that a link takes from its work are found as records.
                own = without(shown[name][0], *shown[name][0].keys() - statement.keys()) if shown else {}
                if passages := passages_in(ELEMENTS[name], own, self.spotter):
                    is_foreign = not may(self.by, Right.READ, unit.institution_id)  # its hidden links tell nothing
                    linked = {link["record"] for link in unit.description.get("actors", ()) if not is_foreign}
                    is_certain = any(s.is_whole or s.record in linked for passage in passages for s in passage.spots)
                    may_change = may(self.by, Right.DESCRIBE, unit.institution_id)
                    yield Mention(unit, ELEMENTS[name], statement, passages, is_certain, may_change, is_foreign)

    def _in_records(self) -> Iterator[Mention]:
        sought = self.spotter.last_words
        candidates = Q(pk__in=among(_with_words(sought))) | Q(pk__in=_named(sought))
        for stored in gate.public_records().filter(candidates).order_by("name_key", "pk"):
            yield from self._in_record(as_read_by(self.by, stored))

    def _in_record(self, record: Record) -> Iterator[Mention]:
        """Another actor of the same surname is no mention, and one of the same whole name a doubtful one."""
        for name, statement in ((name, s) for name, statements in record.combined.items() for s in statements):
            if not gate.public_record_description({name: [statement]}):
                continue
            element, is_heading = RECORD_ELEMENTS[name], name in NAME_ELEMENTS and record.kind in ACTORS
            passages = passages_in(element, statement, self.spotter)
            is_whole = any(spot.is_whole for passage in passages for spot in passage.spots)
            if is_whole or (passages and not is_heading):
                may_change = may_edit(self.by, record) and statement in record.description.get(name, ())
                yield Mention(record, element, statement, passages, is_whole and not is_heading, may_change)

    def _in_relations(self) -> Iterator[Mention]:
        relations = gate.public_relations().exclude(note="", target_name="").select_related("source")
        for relation in relations.iterator():
            for column in ("target_name", "note"):
                if mention := self._in_column(relation, column):
                    yield replace(mention, may_change=may_edit(self.by, relation.source))

    def _in_captions(self) -> Iterator[Mention]:
        """Most captions are numbers, which recur in every unit."""
        pages = gate.public_attachments()
        captions = pages.exclude(label="").values_list("label", flat=True).distinct()
        for chunk in chunks([caption for caption in captions.iterator() if self.spotter.spots(caption)]):
            for page in pages.filter(label__in=chunk).select_related("unit").order_by("unit", "position"):
                if mention := self._in_column(page, "label"):
                    holder = page.unit.institution_id
                    may_change, may_read = (may(self.by, right, holder) for right in (Right.PUBLISH, Right.READ))
                    yield replace(mention, may_change=may_change, is_foreign=not may_read)

    def _in_credits(self) -> Iterator[Mention]:
        for portrait in gate.public_portraits().exclude(credit="").select_related("record").order_by("pk").iterator():
            if mention := self._in_column(portrait, "credit"):
                may_change = may_publish(self.by, portrait.institution_id) and may_edit(self.by, portrait.record)
                yield replace(mention, may_change=may_change)

    def _in_column(self, row: Relation | Attachment | Portrait, column: str) -> Mention | None:
        element, statement = _COLUMNS[column], Statement(text=getattr(row, column))
        if not (passages := passages_in(element, statement, self.spotter)):
            return None
        is_certain = any(spot.is_whole for spot in passages[0].spots)
        return Mention(row, element, statement, passages, is_certain, may_change=False)


def _named(words: Collection[str]) -> QuerySet[NameWord, Any]:
    """The records with one of these words in a name."""
    return NameWord.objects.filter(word__in=among(words)).values("record")


def _with_words(words: set[str]) -> list[int]:
    """The records with one of these words in another element."""
    texts = RecordText.objects.all()
    if len(words) <= _MOST_WORDS_IN_A_QUERY:
        texts = texts.filter(Q(*(("folded__contains", word) for word in words), _connector=Q.OR))
    rows = texts.values_list("record", "folded").iterator()
    return list({pk for pk, folded in rows if not words.isdisjoint(folded.split())})
