"""Comments in the history, with the rules that undo keeps too."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from authority.description.headings import headings_of, survivors_of
from authority.models.record import HISTORY_KIND as RECORD
from authority.sharing.access import IsKnown, knows, reads_everything
from authority.sharing.rights import needed_by_others
from authority.tracked.records import RecordPart
from cataloguing.models import Unit
from cataloguing.models.teamwork import OPEN, Comment
from cataloguing.models.unit import HISTORY_KIND as UNIT
from cataloguing.tracked.unit_parts import UnitPart
from core.accounts.rights import By, Right, account_of, may, memberships_with
from core.db.bulk import among
from core.errors import Conflict, Forbidden, Refused
from core.history import holds
from core.history.kinds import State
from core.history.many_rows import Home, ManyRows
from core.history.recording import Log
from core.models import Change, User

WRITTEN, ANSWERED = gettext_noop("Comment written"), gettext_noop("Comment answered")
EDITED, DELETED = gettext_noop("Comment edited"), gettext_noop("Comment deleted")
GIVEN = gettext_noop("Comment passed on")
TICKED_OFF, REOPENED = gettext_noop("Comment ticked off"), gettext_noop("Comment reopened")
_ACTIONS = (WRITTEN, ANSWERED, EDITED, DELETED, GIVEN, TICKED_OFF, REOPENED)
"""In any other change set, a comment has only followed its unit or record."""
_SHOWN = ("text", "author_id", "assignee_id", "is_done", "record_id")


class _Comments(ManyRows[Comment], UnitPart[Comment], RecordPart):
    goes_to_trash = bars_undo = reaches_outputs = False
    write_right = None  # `check_all` asks, but not of a comment that only follows its unit or record

    def owner(self, row: Comment) -> int:
        return row.owner_id

    def rows_for(self, by: By) -> QuerySet[Comment]:
        if may(by, Right.MANAGE_INSTALLATION):
            return Comment.objects.all()
        ours = memberships_with(by, Right.READ)
        on_records = Q(institution__in=ours) if reads_everything(by) else Q(IsKnown("record", by), institution__in=ours)
        return Comment.objects.filter(Q(unit__institution__in=ours) | on_records)

    def homes(self, rows: Sequence[Comment]) -> list[Home]:
        units = Unit.stored.filter(pk__in=among({row.unit_id for row in rows if row.unit_id}))
        homes = {pk: Home(*home) for pk, *home in units.values_list("pk", "collection", "institution")}
        records = headings_of({row.record_id for row in rows if row.record_id})
        for row in (row for row in rows if row.unit_id not in homes and row.record_id not in records):
            message = gettext("What the comment “%(text)s” is about has been deleted. Restore that first.")
            raise Refused(message % {"text": row})
        return [homes.get(row.unit_id) or Home(None, row.institution_id) for row in rows]

    def check_all(self, log: Log, rows: Sequence[Comment], former: Sequence[Comment]) -> None:
        units, records = {row.unit_id for row in rows}, {row.record_id for row in rows}
        log.refuse_if_held({holds.new(UNIT): units, holds.new(RECORD): records})
        if log.change_set.action in _ACTIONS:
            log.require(Right.COMMENT, (home.owner for home in self.homes([*rows, *former])))
            _check_authors(log.by, rows, former)
            _check_answers(rows, former)

    def check_release(self, log: Log, pks: Collection[int]) -> None:
        """An open comment is work that neither an undo nor another institution takes away."""
        waiting = Comment.objects.filter(OPEN, pk__in=among(pks)).order_by("pk")
        if foreign := waiting.exclude(record=None).exclude(pk__in=self.rows_for(log.by).values("pk")).first():
            raise needed_by_others(str(foreign.about))
        if log.change_set.undoes_id and (comment := waiting.first()):
            message = gettext(
                "Nothing was undone, because “%(title)s” has an open comment by %(author)s. "
                "Tick it off first. It then goes too, and Redo brings it back."
            )
            raise Conflict(message % {"title": comment.about, "author": comment.author_name}, [str(comment)])

    def put(self, log: Log, states: Mapping[int, State]) -> None:
        """What returns follows a merge that came in between, and answers stay with their comment."""
        records = {pk: state["record_id"] for pk, state in states.items() if "record_id" in state}
        survivors = survivors_of(set(records.values()) - headings_of(records.values()).keys())
        records = {pk: survivors.get(record, record) for pk, record in records.items()}
        super().put(log, {pk: state | {"record_id": records.get(pk)} for pk, state in states.items()})
        answers = list(Comment.objects.filter(answers__in=among(records)))
        for answer in answers:
            answer.record_id = records[answer.answers or 0]
        self.save(log, *answers)

    def rows(self, pks: Collection[int]) -> list[Comment]:
        return list(Comment.objects.filter(pk__in=among(pks)).order_by("pk"))

    def url(self, pk: int) -> str:
        return next((row.about.get_absolute_url() for row in self.rows([pk])), "")

    def changes_at(self, record_pk: int) -> Q:
        return Q(kind=self.name, object_id__in=Comment.objects.filter(record=record_pk).values("pk"))

    def as_read_by(self, by: By, change: Change, state: State) -> State:
        """A merge may have taken it to a record that another institution keeps to itself."""
        is_hidden = (record := state.get("record_id")) and not knows(by, record)
        return {key: state[key] for key in _SHOWN if key in state and not (is_hidden and key == "record_id")}

    def show(self, key: str, value: Any) -> list[str]:
        if key in ("author_id", "assignee_id") and (user := User.objects.filter(pk=value).first()):
            return [user.display_name]
        return super().show(key, value)


def require_author(by: By, comment: Comment) -> None:
    if (account := account_of(by)) and account.pk != comment.author_id:
        raise Forbidden(gettext("Only its author can change or delete a comment. You can answer it or tick it off."))


def _check_authors(by: By, rows: Sequence[Comment], former: Sequence[Comment]) -> None:
    before, after = ({row.pk: row.text for row in some} for some in (former, rows))
    for row in (*rows, *former):
        if before.get(row.pk) != after.get(row.pk):
            require_author(by, row)


def _check_answers(rows: Sequence[Comment], former: Sequence[Comment]) -> None:
    written = {row.pk for row in rows}
    going = {row.pk for row in former} - written
    if Comment.objects.filter(answers__in=among(going)).exclude(pk__in=among(going)).exists():
        raise Refused(gettext("This comment has been answered, so it stays. You can tick it off."))
    answered = {row.answers for row in rows if row.answers} - written
    if Comment.objects.filter(pk__in=among(answered)).count() < len(answered):
        raise Refused(gettext("The comment that this answers has been deleted."))


COMMENTS = _Comments("comment", _("Comment"), Comment)
