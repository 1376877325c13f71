"""Template tags that show states of work and comments."""

from collections.abc import Mapping
from typing import Any

from django import template
from django.template import Context

from authority.models import Record
from cataloguing.models import Unit
from cataloguing.models.teamwork import OPEN, Stage
from cataloguing.teamwork.states import counts_in
from cataloguing.teamwork.threads import Thread, stage_and_threads_of, threads_on, waiting_for, with_answers
from cataloguing.tracked.comments import COMMENTS
from cataloguing.tracked.work_states import right_for
from core.accounts.rights import Right, may
from core.web.addresses import address_of

register = template.Library()
_ON_THE_START_PAGE = 6


@register.filter
def of_unit(values: Mapping[int, object], unit: Unit) -> object:
    return values.get(unit.pk, "")


@register.inclusion_tag("cataloguing/teamwork/_of_unit.html", takes_context=True)
def teamwork_on_unit(context: Context, unit: Unit) -> dict[str, Any]:
    user, at = context["request"].user, unit.institution_id
    stage, threads = stage_and_threads_of(unit)
    return {
        "user": user,
        "pk": unit.pk,
        "stage": stage and Stage(stage),
        "stages": [(one, may(user, right_for(one), at)) for one in Stage] if may(user, Right.DESCRIBE, at) else (),
        "stage_url": address_of("cataloguing:unit_stage", unit.pk),
        "pane_url": address_of("cataloguing:unit_comments", unit.pk),
        "new_url": may(user, Right.COMMENT, at) and address_of("cataloguing:comment_on_unit", unit.pk),
        **_by_state([(thread, may(user, Right.COMMENT, at)) for thread in threads]),
    }


@register.inclusion_tag("cataloguing/teamwork/_of_record.html", takes_context=True)
def comments_on_record(context: Context, record: Record) -> dict[str, Any]:
    user = context["request"].user
    threads = threads_on(record, user)
    return {
        "user": user,
        "pk": record.pk,
        "pane_url": address_of("cataloguing:record_comments", record.pk),
        "new_url": may(user, Right.COMMENT) and address_of("cataloguing:comment_on_record", record.pk),
        "names_institutions": len({*user.roles, *(thread.first.institution_id for thread in threads)}) > 1,
        **_by_state([(thread, may(user, Right.COMMENT, thread.first.institution_id)) for thread in threads]),
    }


def _by_state(threads: list[tuple[Thread, bool]]) -> dict[str, Any]:
    """Each thread comes with whether the reader may work on it."""
    return {
        "open": [pair for pair in threads if not pair[0].first.is_done],
        "ticked_off": [pair for pair in threads if pair[0].first.is_done],
    }


@register.inclusion_tag("cataloguing/teamwork/_waiting.html", takes_context=True)
def comments_waiting(context: Context) -> dict[str, Any]:
    """For the start page."""
    user = context["request"].user
    waiting = waiting_for(user)
    threads = list(with_answers(waiting[:_ON_THE_START_PAGE]))
    return {"user": user, "threads": threads, "more": threads and waiting.count() - len(threads)}


@register.inclusion_tag("cataloguing/teamwork/_overview.html", takes_context=True)
def teamwork_in(context: Context, collection: Unit, size: int) -> dict[str, Any]:
    comments = COMMENTS.rows_for(context["request"].user).filter(OPEN, unit__collection=collection)
    return {"collection": collection, "counts": counts_in(collection, size), "open": comments.count()}
