"""A visitor's search for records: by name, by their other fields and by dates."""

from collections.abc import Sequence

from django.db.models import Q, QuerySet
from django.http import QueryDict

from authority.gnd.numbers import valid_number
from authority.models import Record
from authority.models.texts import RecordText
from authority.search.by_name import search_names
from authority.search.query import ALL_FIELDS, RecordQuery, of_kind
from authority.search.text_index import SEARCHED
from authority.sharing.access import readable_rows
from cataloguing.visibility import gate
from core.accounts.rights import VISITOR
from core.text.folding import words
from portal.catalogue.frame import public_record

MOST_WORDS = 8
NOT_SHOWN = ("name", "status")
_FIELDS = [name for name, element in SEARCHED.items() if not element.private and name not in NOT_SHOWN]


def public_of_kind(kind: str) -> QuerySet[Record]:
    return gate.public_records() & of_kind(kind)


class PublicRecordQuery(RecordQuery):
    """The editor's form without its flags, answered from public records and public statements alone."""

    stand = folge = None  # type: ignore[assignment]

    def __init__(self, data: QueryDict) -> None:
        super().__init__(data, label_suffix="")
        choices = self.fields["feld"].choices  # type: ignore[attr-defined]
        self.fields["feld"].choices = [c for c in choices if c[0] in ("", ALL_FIELDS, *_FIELDS)]  # type: ignore[attr-defined]

    def records(self) -> QuerySet[Record]:
        if not self.is_valid():
            return Record.objects.none()
        asked = self.cleaned_data
        records = public_of_kind(asked["art"]).order_by("name_key", "pk")
        if span := asked["zeit"]:
            records = records.filter(first_day__lte=span.last_day, last_day__gte=span.first_day)
        return _matching(records, asked["q"], asked["feld"]) if asked["q"] else records


def _matching(records: QuerySet[Record], text: str, field: str) -> QuerySet[Record]:
    if field in ("", ALL_FIELDS) and (numbered := public_record(valid_number(text) or text)):
        return records.filter(pk=numbered.pk)
    if not field:
        return search_names(text, records, by=VISITOR)
    for word in (terms := words(text)[:MOST_WORDS]):
        found = _in_fields(word, _FIELDS if field == ALL_FIELDS else [field])
        named = search_names(word, by=VISITOR).values("pk")
        records = records.filter(found | Q(pk__in=named) if field == ALL_FIELDS else found)
    return records if terms else records.none()


def _in_fields(word: str, fields: Sequence[str]) -> Q:
    texts = RecordText.objects.filter(readable_rows(VISITOR), element__in=fields, folded__contains=word)
    return Q(pk__in=texts.values("record"))
