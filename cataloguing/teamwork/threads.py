"""Reads comments together with their answers."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import cast

from django.db.models import BigIntegerField, FilteredRelation, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce

from authority.models import Record
from cataloguing.models import Unit
from cataloguing.models.teamwork import OPEN, Comment
from cataloguing.tracked.comments import COMMENTS
from core.accounts.rights import By
from core.db.bulk import among, chunks
from core.db.prepared import Prepared, Slot
from core.models import User


@dataclass
class Thread:
    first: Comment
    answers: list[Comment] = field(default_factory=list)

    @property
    def comments(self) -> list[Comment]:
        return [self.first, *self.answers]

    @property
    def last(self) -> Comment:
        return self.comments[-1]


def stage_and_threads_of(unit: Unit) -> tuple[str, list[Thread]]:
    """With one query, since every unit that is opened asks."""
    rows = _with_each_comment(unit.pk)
    state = getattr(rows[0], "work_state", None) if rows else None
    comments = (comment for row in rows if (comment := getattr(row, "comment", None)))
    return state.stage if state else "", _in_threads(comments)


@Prepared
def _with_each_comment(pk: Slot) -> QuerySet[Unit]:
    units = Unit.stored.filter(pk=pk).annotate(comment=FilteredRelation("comments")).defer("description")
    related = units.select_related("work_state", "comment__author", "comment__assignee")
    return cast(QuerySet[Unit], related.order_by("comment__pk"))


def threads_on(record: Record, by: By) -> list[Thread]:
    comments = COMMENTS.rows_for(by).filter(record=record)
    return _in_threads(comments.select_related("author", "assignee", "institution").order_by("pk"))


def first_comments_for(by: By) -> QuerySet[Comment]:
    """Those that are no answers, the newest first."""
    related = ("author", "assignee", "unit__collection", "record")
    unread = ("unit__description", "unit__collection__description")
    return COMMENTS.rows_for(by).filter(answers=None).select_related(*related).defer(*unread).order_by("-pk")


def waiting_for(user: User) -> QuerySet[Comment]:
    """The open comments that were given to this account, and its own in which someone else has the last word."""
    last = Comment.objects.filter(answers=OuterRef("pk")).order_by("-pk")
    comments = first_comments_for(user).filter(OPEN, Q(assignee=user) | Q(author=user))
    last_author = Coalesce(Subquery(last.values("author")[:1]), "author", output_field=BigIntegerField())
    return comments.alias(last_author=last_author).filter(Q(assignee=user) | ~Q(last_author=user.pk))


def with_answers(firsts: Iterable[Comment]) -> Iterator[Thread]:
    for batch in chunks(firsts, 500):
        answers = Comment.objects.filter(answers__in=among(first.pk for first in batch))
        yield from _in_threads(chain(batch, answers.select_related("author").order_by("pk")))


def _in_threads(comments: Iterable[Comment]) -> list[Thread]:
    """Each answer must come after its comment."""
    threads: dict[int, Thread] = {}
    for comment in comments:
        if comment.answers is None:
            threads[comment.pk] = Thread(comment)
        elif comment.answers in threads:
            threads[comment.answers].answers.append(comment)
    return list(threads.values())
