"""Links the authors that a file, a program or an earlier release has named in links to works.

The links stay as they are, so that their history can still be undone. Each relation notes the names that stand for it.
A work gets authors in this way only while its links agree on them.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext_noop

from authority.description.headings import headings_of
from authority.description.kinds import ACTORS, RecordKind
from authority.gnd.numbers import valid_number
from authority.models import Record, Relation
from authority.models.relation import AUTHOR, CITED, FROM_LINKS, TAKEN_FROM
from authority.operations.take_over_authors import NamedAuthor, can_be_author, records_for_authors, take_gnd_authors
from authority.resolving.written import names_nobody, split_dates
from authority.sharing.ownership import is_held_by_others, writing
from authority.sharing.rights import may_edit
from authority.store.records import load_records
from authority.tracked.relations import RELATIONS
from authority.works.authors import WorkAuthor, authors_by_work
from cataloguing.description.works import Author, cited_in, meant_by, work_links
from cataloguing.models import Link, Unit, UnitDraft
from cataloguing.store.events import UnitsChanged
from cataloguing.store.inherited import Inheritance
from cataloguing.store.units import load_in_batches
from cataloguing.visibility import gate
from core.accounts.rights import SYSTEM, Right
from core.db.bulk import among, chunks
from core.elements.declaration import INTERNAL, Description
from core.history.recording import Log, changing, open_log
from core.models import Change
from core.text.folding import sort_key

MOST_AUTHORS = 100
"""Further names stay text in their links."""


class Citation(NamedTuple):
    work: int
    author: Author
    is_internal: bool
    institution_id: int
    collection_id: int
    together: tuple[Author, ...]
    """All whom its link names."""


def citations_in(units: Iterable[int]) -> Iterator[Citation]:
    for batch in load_in_batches(units):
        for unit in batch.values():
            for link in unit.description.get("works", ()):
                is_internal = INTERNAL in link or not gate.is_public(unit.hidden_until)
                cited, place = tuple(cited_in(link)), (unit.institution_id, unit.collection_id)
                yield from (Citation(link["record"], one, is_internal, *place, cited) for one in cited)


def units_citing(works: Collection[int]) -> set[int]:
    return set(Link.objects.filter(record__in=among(works), element="works").values_list("unit", flat=True))


def link_all_authors() -> None:
    """The step of the upgrade. It stands in the history like any other change."""
    if not Record.objects.filter(kind=RecordKind.WORK).exists():
        return
    with changing(SYSTEM, gettext_noop("Authors of works linked"), Right.MANAGE_RECORDS) as log:
        numbered = Record.objects.filter(kind=RecordKind.WORK).exclude(gnd_id=None).values_list("pk", flat=True)
        for pks in chunks(list(numbered.order_by("pk"))):
            take_gnd_authors(log, [work for work in load_records(pks).values() if work.from_gnd])
        link_authors_cited_in(log, Unit.objects.values_list("pk", flat=True))


def link_authors_cited_in(log: Log, units: Iterable[int]) -> None:
    citing = set(Link.objects.filter(element="works").values_list("unit", flat=True))
    _link(log, citations_in(citing.intersection(units)))


def follow_cited_authors(event: UnitsChanged) -> None:
    """An import links the authors of its new units itself, when they come into sight."""
    log = open_log()
    if log is None or log.change_set.undoes_id:
        return
    edits = [(new, old) for new, old in event.edits() if _names(new) != _names(old)]
    added = [draft for draft in event.added() if _names(draft)] if not event.staged_in else []
    toggled = [
        pk
        for pk, old in event.former_inheritances.items()
        if gate.is_public(old.hidden_until) != gate.is_public(event.inheritances[pk].hidden_until)
    ]
    units = {*(_with_works(toggled) if toggled else ()), *(new.pk for new, _old in edits)}
    _link_what_remains(log, [(unit.description, unit) for unit in event.removed])
    if not (units or added):
        return
    citations = list(citations_in({*units, *(draft.pk for draft in added)}))
    reworded = {work for new, old in edits for work in _reworded(new, old)}
    _review(log, reworded | {citation.work for citation in citations if citation.is_internal}, reworded)
    _link(log, citations)
    _link_what_remains(log, [(old.description, event.inheritances[old.pk]) for _new, old in edits])


def _link_what_remains(log: Log, gone: Iterable[tuple[Description, Unit | Inheritance]]) -> None:
    """A link that disagreed may have gone. Not while a long write, or a work's deletion, is taking them all away."""
    if log.change_set.is_pending or log.change_set.right == Right.MANAGE_RECORDS:
        return
    left = {
        (link["record"], unit.institution_id if INTERNAL in link or not gate.is_public(unit.hidden_until) else None)
        for description, unit in gone
        for link in work_links([description])
        if cited_in(link)
    }
    works = {work for work, _keeper in left}
    if authorless := works - authors_by_work(works).keys():
        remaining = (one for one in citations_in(units_citing(authorless)) if one.work in authorless)
        _link(log, (one for one in remaining if (one.work, one.institution_id if one.is_internal else None) in left))


def _with_works(units: Collection[int]) -> Iterable[int]:
    return Link.objects.filter(element="works", unit__in=among(units)).values_list("unit", flat=True)


def _names(draft: UnitDraft) -> set[tuple[Author, bool]]:
    """Without their works, since a merge of works brings their authors along."""
    return {(author, INTERNAL in link) for link in work_links([draft.description]) for author in cited_in(link)}


def _reworded(new: UnitDraft, old: UnitDraft) -> set[int]:
    """The works that the unit still links, but no longer with all the authors that it named."""
    links = work_links([new.description])
    cited = {(link["record"], author) for link in links for author in cited_in(link)}
    former = {(link["record"], author) for link in work_links([old.description]) for author in cited_in(link)}
    return {work for work, _author in former - cited} & {link["record"] for link in links}


def _review(log: Log, works: Collection[int], reworded: Collection[int]) -> None:
    """An author who was taken from links is hidden with the last public one, and goes when the last is reworded."""
    taken = [
        author
        for work, authors in authors_by_work(works).items()
        for author in authors
        if author.relation.origin.get(TAKEN_FROM) == FROM_LINKS
        and (work in reworded or not author.relation.is_internal)
    ]
    by_work = defaultdict(set)
    for citation in citations_in(units_citing({author.relation.source_id for author in taken})):
        by_work[citation.work].add(citation)
    with log.as_system():
        for author in taken:
            relation = author.relation
            citing = [citation for citation in by_work[relation.source_id] if meant_by(citation.author, [author])]
            if not citing and relation.source_id in reworded:
                RELATIONS.remove(log, [relation.pk])
            elif citing and all(citation.is_internal for citation in citing):
                relation.is_internal = True
                relation.keeper = relation.keeper or min(citation.institution_id for citation in citing)
                RELATIONS.save(log, relation)


def _by_work(citations: Iterable[Citation]) -> dict[int, list[Citation]]:
    """Those that name someone, the public ones first."""
    by_work = defaultdict(list)
    for citation in sorted(dict.fromkeys(citations), key=lambda one: one.is_internal):
        if _names_someone(citation.author):
            by_work[citation.work].append(citation)
    return by_work


def _link(log: Log, citations: Iterable[Citation]) -> None:
    by_work = _by_work(citations)
    for pks in chunks(by_work):
        present = authors_by_work(pks)
        with_news = [pk for pk in pks if any(_is_news(one, present.get(pk, [])) for one in by_work[pk])]
        citing = Unit.objects.filter(pk__in=among(units_citing(with_news))).values_list("pk", flat=True)
        of_all_units = _by_work(citations_in(citing if with_news else ()))
        for pk, work in load_records(pks).items():
            authors = present.get(pk, [])
            may_add = may_edit(log.by, work) and not is_held_by_others(work, writing(log.by))
            may_add &= all(author.relation.origin.get(TAKEN_FROM) == FROM_LINKS for author in authors)
            stated = [*by_work[pk], *of_all_units[pk]] if may_add and pk in with_news else []
            dispute = _Dispute.among(stated, authors)
            touches_public = not all(citation.is_internal for citation in by_work[pk])
            at_stake = [author for author in authors if touches_public or author.relation.is_internal]
            with log.as_system():
                if disputed := [author for author in at_stake if dispute.unsettles(author)]:
                    RELATIONS.remove(log, [author.relation.pk for author in disputed])
                    authors = [author for author in authors if author not in disputed]
                for citation in by_work[pk]:
                    is_agreed = not dispute.concerns(citation.is_internal, citation.institution_id)
                    authors = _with_citation(log, citation, authors, may_add=may_add and is_agreed)


def _is_news(citation: Citation, authors: list[WorkAuthor]) -> bool:
    """It would give the work another author, or make one public."""
    meant = _meant(citation.author, authors)
    return not meant or bool(meant[0].relation.is_internal and not citation.is_internal)


class _Dispute(NamedTuple):
    """Where the links to a work name different authors. An internal link has no say in what the public sees."""

    in_public: bool
    institutions: set[int]
    """Those whose internal links differ, from each other or from the public ones."""

    @classmethod
    def among(cls, citations: Sequence[Citation], authors: list[WorkAuthor]) -> "_Dispute":
        public = {one.together for one in citations if not one.is_internal}
        internal = defaultdict(set)
        for citation in (one for one in citations if one.is_internal):
            internal[citation.institution_id].add(citation.together)
        differing = {institution for institution, own in internal.items() if _differ(public | own, authors)}
        return cls(_differ(public, authors), differing)

    def concerns(self, is_internal: bool | None, institution: int | None) -> bool:
        return self.in_public or bool(is_internal and institution in self.institutions)

    def unsettles(self, author: WorkAuthor) -> bool:
        """One who has been renamed, merged or withdrawn stays, or the links would show the former name again."""
        is_as_taken = set(author.cited.values()) == {str(Author(author.name, author.gnd_id))}
        relation = author.relation
        return is_as_taken and not author.is_withdrawn and self.concerns(relation.is_internal, relation.keeper)


def _differ(links: Collection[tuple[Author, ...]], authors: list[WorkAuthor]) -> bool:
    """Their order does not count, nor the spelling of a name that has a number."""
    numbers = {cited.name: number for link in links for cited in link if (number := _number_of(cited))}

    def person(cited: Author) -> str:
        if meant := _meant(cited, authors):
            cited = Author(meant[0].name, meant[0].gnd_id)
        return _number_of(cited) or numbers.get(cited.name, cited.name)

    return len({frozenset(map(person, filter(_names_someone, link))) for link in links}) > 1


def _meant(cited: Author, authors: list[WorkAuthor]) -> list[WorkAuthor]:
    return meant_by(cited, authors) or meant_by(cited._replace(gnd_id=_number_of(cited)), authors)


def _with_citation(log: Log, citation: Citation, authors: list[WorkAuthor], *, may_add: bool) -> list[WorkAuthor]:
    """A work whose authors were entered here, or come from the GND, gets no further one in this way."""
    cited, number = citation.author, _number_of(citation.author)
    if meant := _meant(cited, authors):
        relation, now = meant[0].relation, Author(meant[0].name, meant[0].gnd_id)
        if str(cited) in meant[0].cited and (citation.is_internal or not relation.is_internal):
            return authors
        relation.is_internal = (citation.is_internal and relation.is_internal) or None
    elif may_add and len(authors) < MOST_AUTHORS and (number or not _is_withdrawn_name(cited.name)):
        namesake = None if number else _former_author(citation) or _namesake_in_collection(log, citation)
        record = namesake or records_for_authors(log, [NamedAuthor(cited.name, number, citation.institution_id)])[0]
        if not can_be_author(log, record, citation.work):
            return authors
        relation = Relation(source_id=citation.work, target=record, role=AUTHOR, origin={TAKEN_FROM: FROM_LINKS})
        relation.is_internal, relation.keeper = citation.is_internal or None, citation.institution_id
        author = WorkAuthor(relation, headings_of([record.pk])[record.pk])
        now = Author(author.name, author.gnd_id)
    else:
        return authors
    relation.origin = relation.origin | {CITED: {str(cited): str(now)} | relation.origin.get(CITED, {})}
    RELATIONS.save(log, relation)
    return authors_by_work([citation.work])[citation.work]


def _namesakes(citation: Citation) -> QuerySet[Record]:
    typed = split_dates(citation.author.name)
    namesakes = Record.objects.filter(name_key=sort_key(typed.name), name=typed.name, kind__in=ACTORS, is_linkable=True)
    return namesakes.filter(dates=typed.dates) if typed.dates else namesakes


def _former_author(citation: Citation) -> Record | None:
    """The one of that name whom the work had from its links until they disagreed, and who has been unused since."""
    namesakes = _namesakes(citation).filter(is_incidental=True, links=None, inverse_relations=None).in_bulk()
    removals = Change.objects.filter(kind=RELATIONS.name, action=Change.Action.DELETE)
    for former in filter(None, removals.order_by("-pk").values_list("before", flat=True) if namesakes else ()):
        is_ours = citation.is_internal and former.get("keeper") == citation.institution_id
        was_cited = former["source_id"] == citation.work and former.get("origin", {}).get(TAKEN_FROM) == FROM_LINKS
        if was_cited and former.get("target_id") in namesakes and (is_ours or not former.get("is_internal")):
            return namesakes[former["target_id"]]
    return None


def _namesake_in_collection(log: Log, citation: Citation) -> Record | None:
    """Within one collection, a name that only one of its actors or authors has is that one's."""
    links = Link.objects.all() if citation.is_internal else gate.public_links_after(log.change_set.pk)
    links = links.filter(unit__collection=citation.collection_id)
    known = Q(is_internal=None) | Q(keeper=citation.institution_id) if citation.is_internal else Q(is_internal=None)

    def occurs(record: Record) -> bool:
        works = record.inverse_relations.filter(known, Exists(links.filter(record=OuterRef("source"))), role=AUTHOR)
        return links.filter(record=record).exists() or works.exists()

    found = [record for record in _namesakes(citation) if occurs(record)]
    return found[0] if len(found) == 1 else None


def _names_someone(author: Author) -> bool:
    return bool(_number_of(author)) or not names_nobody(author.name)


def _is_withdrawn_name(name: str) -> bool:
    """It may be that person, who must get no second, public record. The list of mentions shows the link."""
    return Record.objects.filter(
        name_key=sort_key(split_dates(name).name), kind__in=ACTORS, is_publishable=False
    ).exists()


def _number_of(author: Author) -> str:
    """The first release stored it unchecked."""
    return valid_number(author.gnd_id) if author.gnd_id else ""
