"""The public places and subjects, each with its public neighbours in the thesaurus."""

import datetime
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from authority.description.headings import Heading, headings_of
from authority.models import Record
from authority.relations.roles import Related, relations_by_record
from authority.store.records import load_records
from cataloguing.visibility import gate
from core.db.bulk import among, chunks
from core.elements.declaration import Description
from exports.formats.common_authority.revisions import public_revisions

KINDS = ("place", "subject")


@dataclass
class PublicTerm:
    record: Record
    description: Description
    broader: list[Heading]
    narrower: list[Heading]
    related: list[Related]
    changed_at: datetime.datetime

    def texts(self, element: str) -> list[str]:
        return [statement["text"] for statement in self.description.get(element, ()) if "text" in statement]


def public_terms(kinds: Collection[str]) -> Iterator[PublicTerm]:
    rows = gate.public_records().filter(kind__in=kinds).order_by("kind", "name_key", "pk").values_list("pk", "parent")
    parents = dict(rows)
    headings, narrower = headings_of(parents), defaultdict(list)
    for pk, parent in parents.items():
        narrower[parent].append(headings[pk])
    for chunk in chunks(parents, 500):
        records, related = load_records(chunk), relations_by_record(chunk, gate.open_relations())
        others = [one.other.pk for ones in related.values() for one in ones if one.other]
        public = set(gate.public_records().filter(pk__in=among(others)).values_list("pk", flat=True))
        revisions = public_revisions(chunk, with_creation=True)
        for record in filter(None, map(records.get, chunk)):
            broader = [headings[record.parent_id]] if record.parent_id in headings else []
            shown = [one for one in related[record.pk] if not one.other or one.other.pk in public]
            description = gate.public_record_description(record.combined)
            changed_at = max(revisions[record.pk], default=record.changed_at)
            yield PublicTerm(record, description, broader, narrower[record.pk], shown, changed_at)
