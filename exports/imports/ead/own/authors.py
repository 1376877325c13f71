"""The authors with which an export would have cited works at any earlier moment."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from authority.description.headings import Heading
from authority.models import Record, Relation
from authority.works.authors import WorkAuthor
from cataloguing.description.works import Authorship, cited_in, work_links
from core.db.bulk import among
from core.elements.declaration import Description, Statement
from exports.imports.ead.own.history import History, Timeline


class PastAuthors:
    def __init__(self, history: History, descriptions: Sequence[Description]) -> None:
        links = work_links(descriptions)
        numbered = Record.objects.filter(gnd_id__in=among(_numbers_in(links)))
        self._numbered: dict[str | None, int] = dict(numbered.values_list("gnd_id", "pk"))
        self._relations: dict[int, list[Timeline[Relation | None]]] = defaultdict(list)
        works = {link["record"] for link in links}
        records, authors = Record.objects.only("institution").in_bulk(works), set()
        for line in history.authorships(works):
            for relation in filter(None, line.values):
                relation.source = records.get(relation.source_id) or Record(pk=relation.source_id)
                authors |= {relation.target_id} if relation.target_id else set()
            for work in {relation.source_id for relation in filter(None, line.values)}:
                self._relations[work].append(line)
        self.headings = history.headings({*self._numbered.values(), *authors})

    def moments_of(self, descriptions: Sequence[Description]) -> Iterator[int]:
        """At which their authors may have changed."""
        links = work_links(descriptions)
        records = {self._numbered.get(number) for number in _numbers_in(links)}
        for line in (line for work in {link["record"] for link in links} for line in self._relations[work]):
            yield from line.moments
            records.update(relation.target_id for relation in filter(None, line.values))
        for record in filter(None, records):
            yield from self.headings[record].moments

    def at(self, description: Description, moment: int) -> Authorship:
        links = work_links([description])
        headings = {number: self._heading(self._numbered.get(number), moment) for number in _numbers_in(links)}
        withdrawn = {number for number, h in headings.items() if h and h.gnd_id == number and not h.is_publishable}
        return Authorship({link["record"]: self._authors(link["record"], moment) for link in links}, withdrawn)

    def _authors(self, work: int, moment: int) -> list[WorkAuthor]:
        relations = filter(None, (line.at(moment) for line in self._relations[work]))
        return [WorkAuthor(r, self._heading(r.target_id, moment)) for r in relations if r.source_id == work]

    def _heading(self, record: int | None, moment: int) -> Heading | None:
        return self.headings[record].at(moment) if record else None


def _numbers_in(links: Sequence[Statement]) -> set[str]:
    return {author.gnd_id for link in links for author in cited_in(link) if author.gnd_id}
