"""Writing comments, in the dialog or on a page of its own, and the panes that show them."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from authority.description.headings import survivors_of
from authority.models import Record
from authority.sharing.access import records_for
from cataloguing.editor.fetching import readable_unit
from cataloguing.models import Unit
from cataloguing.models.teamwork import Comment
from cataloguing.operations import write_comments as operations
from cataloguing.teamwork.forms import CommentForm
from cataloguing.teamwork.people import commenting_institutions
from cataloguing.teamwork.threads import with_answers
from cataloguing.teamwork.views.answering import teamwork_changed
from cataloguing.tracked.comments import COMMENTS, require_author
from core.accounts.rights import Right, require
from core.history.notices import notify
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, posted, saved
from core.web.merging_form import locked_if_posted

form_view = require_http_methods(["GET", "HEAD", "POST"])


@require_safe
def pane_of_unit(request: EditorRequest, pk: int) -> HttpResponse:
    return render(request, "cataloguing/teamwork/_redrawn.html", {"unit": readable_unit(request, pk)})


@require_safe
def pane_of_record(request: EditorRequest, pk: int) -> HttpResponse:
    return render(request, "cataloguing/teamwork/_redrawn.html", {"record": _record(request, pk)})


@form_view
def on_unit(request: EditorRequest, pk: int) -> HttpResponse:
    unit = readable_unit(request, pk)
    require(request.user, Right.COMMENT, unit.institution_id)
    return _new(request, unit, [unit.institution_id], f"comment-on-unit-{pk}")


@form_view
def on_record(request: EditorRequest, pk: int) -> HttpResponse:
    record = _record(request, pk)
    owners = [institution.pk for institution in commenting_institutions(record, request.user)]
    return _new(request, record, owners, f"comment-on-record-{pk}")


def _new(request: EditorRequest, about: Unit | Record, owners: list[int], draft: str) -> HttpResponse:
    form = CommentForm(posted(request), owners)
    if form.is_valid():
        with refusal_shown_in(form):
            comment = operations.add_comment(
                about,
                form.cleaned_data["text"],
                by=request.user,
                assignee=form.chosen_assignee(),
                institution_id=form.chosen_institution(),
            )
            return _saved(request, comment, _("The comment has been saved."))
    return _form(request, form, _("Comment on “%(title)s”"), about, draft)


@form_view
def answer(request: EditorRequest, pk: int) -> HttpResponse:
    """Without a text, it only passes the comment on."""
    with locked_if_posted(request):
        first = _first(request, _comment(request, pk))
        form = CommentForm(posted(request), [first.owner_id], first=first)
        form.fields["text"].label = _("Your answer")
        if form.is_valid():
            with refusal_shown_in(form):
                if form.passing() and not form.cleaned_data["text"]:
                    operations.give_comment(first, form.chosen_assignee(), by=request.user)
                    notify(request, _("The comment has been passed on."))
                    return saved(teamwork_changed(request, first.about.get_absolute_url()), request.path)
                made = operations.answer_comment(first, form.cleaned_data["text"], by=request.user, **form.passing())
                return _saved(request, made, _("The answer has been saved."))
    thread = next(with_answers([first]))
    return _form(request, form, _("Answer on “%(title)s”"), first.about, f"answer-{first.pk}", thread=thread)


@form_view
def edit(request: EditorRequest, pk: int) -> HttpResponse:
    with locked_if_posted(request):
        comment = _comment(request, pk)
        require_author(request.user, comment)
        form = CommentForm(posted(request), [comment.owner_id], first=_first(request, comment), stored=comment)
        if form.is_valid():
            with refusal_shown_in(form):
                operations.edit_comment(comment, form.cleaned_data["text"], by=request.user, **form.passing())
                return _saved(request, comment, _("The comment has been saved."))
    return _form(request, form, _("Comment on “%(title)s”"), comment.about, f"comment-{pk}")


@require_POST
def tick_off(request: EditorRequest, pk: int, *, is_done: bool) -> HttpResponse:
    comment = _comment(request, pk)
    operations.tick_off_comment(comment, by=request.user, is_done=is_done)
    notify(request, _("The comment is ticked off.") if is_done else _("The comment is open again."))
    return teamwork_changed(request, comment.about.get_absolute_url())


@require_POST
def delete(request: EditorRequest, pk: int) -> HttpResponse:
    comment = _comment(request, pk)
    operations.delete_comment(comment, by=request.user)
    notify(request, _("The comment has been deleted."))
    return teamwork_changed(request, comment.about.get_absolute_url())


def _record(request: EditorRequest, pk: int) -> Record:
    """A draft may lead to one that has been merged since."""
    return get_object_or_404(records_for(request.user), pk=survivors_of([pk]).get(pk, pk))


def _comment(request: EditorRequest, pk: int) -> Comment:
    comment = get_object_or_404(COMMENTS.rows_for(request.user), pk=pk)
    require(request.user, Right.COMMENT, comment.owner_id)
    return comment


def _first(request: EditorRequest, comment: Comment) -> Comment:
    return _comment(request, comment.answers) if comment.answers else comment


def _saved(request: EditorRequest, comment: Comment, message: str) -> HttpResponse:
    notify(request, message)
    response = teamwork_changed(request, comment.about.get_absolute_url())
    return saved(response, reverse("cataloguing:edit_comment", args=[comment.pk]))


def _form(
    request: EditorRequest, form: CommentForm, title: str, about: Unit | Record, draft: str, **context: object
) -> HttpResponse:
    context |= {"title": title % {"title": about}, "about": about, "draft": draft}
    return form_page(request, "cataloguing/teamwork/comment.html", form, **context)
