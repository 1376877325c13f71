"""Writes, answers, passes on, ticks off, edits and deletes internal comments."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypedDict, Unpack

from django.utils.formats import number_format
from django.utils.translation import gettext as _

from authority.models import Record
from authority.store.records import reloaded_for
from cataloguing.models import Unit
from cataloguing.models.teamwork import Comment
from cataloguing.store.units import reloaded
from cataloguing.teamwork.people import commenting_institutions, possible_assignees
from cataloguing.tracked import comments as tracked
from cataloguing.tracked.comments import COMMENTS
from core.accounts.rights import By, Right, account_of
from core.errors import Invalid, Problem, Refused
from core.history.recording import Log, changing
from core.models import User
from core.text.folding import clean_characters

LONGEST_COMMENT = 5000


class Passing(TypedDict, total=False):
    """Left out, the comment stays with whoever has it."""

    assignee: User | None


def add_comment(
    about: Unit | Record, text: str, *, by: By, assignee: User | None = None, institution_id: int | None = None
) -> Comment:
    """`institution_id` says for whom a comment on a record is written, if `by` works for several."""
    owner = about.institution_id if isinstance(about, Unit) else _institution_for(about, by, institution_id)
    with changing(by, tracked.WRITTEN, Right.COMMENT, owner, str(about)) as log:
        comment = Comment(text=_cleaned(text), author=account_of(by))
        if isinstance(about, Unit):
            comment.unit = reloaded(about)
        else:
            comment.record, comment.institution_id = reloaded_for(by, about), owner
        _assign(comment, assignee)
        COMMENTS.save(log, comment)
    return comment


def answer_comment(comment: Comment, text: str, *, by: By, **passed: Unpack[Passing]) -> Comment:
    """This reopens one that was ticked off, or nobody would see the answer."""
    with _changing(comment, tracked.ANSWERED, by, first=True) as (log, first):
        place = {"unit_id": first.unit_id, "record_id": first.record_id, "institution_id": first.institution_id}
        answer = Comment(answers=first.pk, text=_cleaned(text), author=account_of(by), **place)
        first.is_done = False
        _assign(first, passed.get("assignee", first.assignee))
        COMMENTS.save(log, answer, first)
    return answer


def give_comment(comment: Comment, assignee: User | None, *, by: By) -> None:
    with _changing(comment, tracked.GIVEN, by, first=True) as (log, first):
        _assign(first, assignee)
        COMMENTS.save(log, first)


def tick_off_comment(comment: Comment, *, by: By, is_done: bool = True) -> None:
    with _changing(comment, tracked.TICKED_OFF if is_done else tracked.REOPENED, by, first=True) as (log, first):
        first.is_done = is_done
        COMMENTS.save(log, first)


def edit_comment(comment: Comment, text: str, *, by: By, **passed: Unpack[Passing]) -> None:
    with _changing(comment, tracked.EDITED, by) as (log, current):
        if (text := _cleaned(text)) != current.text:
            current.text, current.is_edited = text, True
            COMMENTS.save(log, current)
        if "assignee" in passed:
            give_comment(current, passed["assignee"], by=by)


def delete_comment(comment: Comment, *, by: By) -> None:
    """With its author's own answers. One that someone else has answered stays."""
    with _changing(comment, tracked.DELETED, by) as (log, current):
        own_answers = Comment.objects.filter(answers=current.pk, author=current.author_id)
        COMMENTS.remove(log, [current.pk, *own_answers.values_list("pk", flat=True)])


@contextmanager
def _changing(comment: Comment, action: str, by: By, *, first: bool = False) -> Iterator[tuple[Log, Comment]]:
    """Gives the comment as it is now; with `first`, in place of an answer the comment that it follows."""
    pk = (comment.answers if first else None) or comment.pk
    seen = _current(pk, by)
    with changing(by, action, Right.COMMENT, seen.owner_id, str(seen.about)) as log:
        yield log, _current(pk, by)


def _current(pk: int, by: By) -> Comment:
    if comment := COMMENTS.rows_for(by).filter(pk=pk).first():
        return comment
    raise Refused(_("This comment has been deleted in the meantime."))


def _institution_for(record: Record, by: By, chosen: int | None) -> int:
    possible = [institution.pk for institution in commenting_institutions(record, by)]
    if chosen and chosen in possible:
        return chosen
    if chosen is None and len(possible) == 1:
        return possible[0]
    raise Invalid([Problem(_("Choose the institution that is to read this comment."), part="institution")])


def _assign(comment: Comment, assignee: User | None) -> None:
    if assignee and assignee.pk != comment.assignee_id and assignee not in possible_assignees([comment.owner_id]):
        message = _("This account cannot work on the comment. Choose someone from the same institution.")
        raise Invalid([Problem(message, part="assignee")])
    comment.assignee = assignee


def _cleaned(text: str) -> str:
    cleaned = clean_characters("\n".join(text.splitlines())).strip()
    if not cleaned:
        raise Invalid([Problem(_("Write something first."), part="text")])
    if len(cleaned) > LONGEST_COMMENT:
        message = _("A comment can have %(most)s characters, and this one has %(count)s. Shorten it.")
        most, count = (number_format(number, force_grouping=True) for number in (LONGEST_COMMENT, len(cleaned)))
        raise Invalid([Problem(message % {"most": most, "count": count}, part="text")])
    return cleaned
