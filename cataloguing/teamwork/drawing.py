"""Draws a unit's state of work and the marks for open comments and proposals, in the tree and in the table."""

from collections.abc import Iterable
from functools import lru_cache

from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from cataloguing.models.teamwork import Stage
from cataloguing.teamwork.states import WorkMarks, marks_of
from core.templatetags.site import icon

_TONES = {Stage.DRAFT: "", Stage.TO_REVIEW: " accent", Stage.DONE: " ok"}


def render_marks(marks: WorkMarks) -> SafeString:
    return _marks(marks, get_language())


def rendered_marks(pks: Iterable[int]) -> dict[int, SafeString]:
    return {pk: render_marks(marks) for pk, marks in marks_of(pks).items()}


@lru_cache(maxsize=32)
def _marks(marks: WorkMarks, _language: str) -> SafeString:
    drawn = SafeString()
    if marks.has_proposal:
        drawn += format_html('<span class="badge proposal-mark" title="{0}">{0}</span> ', _("Proposal"))
    if marks.has_open_comments:
        pattern = '<span class="comment-mark" role="img" title="{0}" aria-label="{0}">{1}</span> '
        drawn += format_html(pattern, _("Has open comments"), icon("comment"))
    if marks.stage:
        stage = Stage(marks.stage)
        pattern = '<span class="badge stage{0}" title="{1}: {2}">{2}</span>'
        drawn += format_html(pattern, _TONES[stage], _("State of work"), stage.label)
    return drawn
