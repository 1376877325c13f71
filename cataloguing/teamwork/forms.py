"""The forms for a state of work, for a comment, and for narrowing the list of comments."""

from collections.abc import Collection, Sequence
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.http import QueryDict
from django.utils.formats import number_format
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from cataloguing.models import Unit
from cataloguing.models.teamwork import Comment, Stage
from cataloguing.operations.write_comments import Passing
from cataloguing.teamwork.people import possible_assignees
from cataloguing.teamwork.states import NO_STAGE, STAGE_CHOICES
from cataloguing.teamwork.threads import first_comments_for, waiting_for
from core.accounts.colleagues import colleagues_of, names_of
from core.models import Institution, User
from core.web.merging_form import MergingForm

_NOT_LISTED = {"invalid_choice": _("Choose one from the list.")}


def _choice(label: StrOrPromise, **options: Any) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, error_messages=_NOT_LISTED, **options)


def _offer(form: forms.Form, name: str, choices: Sequence[tuple[object, StrOrPromise]]) -> None:
    field = form.fields[name]
    assert isinstance(field, forms.ChoiceField)
    field.choices = choices


class StageForm(forms.Form):
    stage = forms.ChoiceField(label=_("State of work"), widget=forms.RadioSelect, error_messages=_NOT_LISTED)
    below = forms.BooleanField(required=False)
    spare_done = forms.BooleanField(label=_("Leave out those that are done"), required=False, initial=True)

    def __init__(self, data: QueryDict | None, *, may_finish: bool, below: int, has_done: bool) -> None:
        """`below` is the number of units that lie in the chosen ones."""
        super().__init__(data)
        _offer(self, "stage", [choice for choice in STAGE_CHOICES if may_finish or choice[0] != Stage.DONE])
        count = number_format(below, force_grouping=True)
        self.fields["below"].label = _("With all that lies below (%(count)s)") % {"count": count}
        for name, is_needed in (("below", below), ("spare_done", has_done)):
            if not is_needed and name not in self.data:
                del self.fields[name]

    def clean_stage(self) -> str:
        return "" if self.cleaned_data["stage"] == NO_STAGE else str(self.cleaned_data["stage"])


class CommentForm(MergingForm):
    """The operations judge the text. `assignee` is that of the first comment, whichever one the form writes."""

    text = forms.CharField(label=_("Comment"), required=False, widget=forms.Textarea({"rows": 5, "autofocus": True}))
    institution = _choice(_("Readable for"))
    assignee = _choice(_("Give to"), help_text=_("It is on that person's start page until it is ticked off."))

    def __init__(
        self,
        data: QueryDict | None,
        owners: Collection[int],
        *,
        first: Comment | None = None,
        stored: Comment | None = None,
    ) -> None:
        """`owners` are the institutions that it may belong to, and `stored` is the comment that it edits."""
        initial = {"assignee": first.assignee_id or ""} if first else {}
        super().__init__(data, initial=initial | ({"text": stored.text} if stored else {}))
        self.people = {user.pk: user for user in possible_assignees(owners)}
        if first and first.assignee:
            self.people[first.assignee.pk] = first.assignee
        _offer(self, "assignee", [("", _("nobody in particular")), *names_of(self.people.values()).items()])
        if len(owners) > 1:
            institutions = Institution.objects.filter(pk__in=owners)
            _offer(self, "institution", [("", "—"), *((one.pk, str(one)) for one in institutions)])
        else:
            del self.fields["institution"]

    def chosen_assignee(self) -> User | None:
        return self.people.get(int(self.cleaned_data["assignee"] or 0))

    def chosen_institution(self) -> int | None:
        return int(self.cleaned_data.get("institution") or 0) or None

    def passing(self) -> Passing:
        return {"assignee": self.chosen_assignee()} if "assignee" in self.changes() else {}


class CommentFilter(forms.Form):
    WAITING, NOBODY, RECORDS, TICKED_OFF, ALL = "mich", "niemand", "normdaten", "abgehakt", "alle"

    fuer = _choice(_("Given to"))
    von = _choice(_("Written by"))
    bestand = _choice(pgettext_lazy("comment", "About"))
    zustand = _choice(
        _("Show"),
        choices=[
            ("", pgettext_lazy("comments", "open")),
            (TICKED_OFF, pgettext_lazy("comments", "ticked off")),
            (ALL, pgettext_lazy("comments", "all")),
        ],
    )

    def __init__(self, data: QueryDict, user: User) -> None:
        super().__init__(data, label_suffix="")
        self.user, anyone = user, ("", _("anyone"))
        people = list(names_of({user, *colleagues_of(user)}).items())
        collections = Unit.objects.readable_by(user).collections().only("title", "shelfmark")
        named = [(unit.pk, str(unit)) for unit in collections.order_by("shelfmark_key", "title", "pk")]
        special = [(self.WAITING, _("me, or answered for me")), (self.NOBODY, _("nobody in particular"))]
        _offer(self, "fuer", [anyone, *special, *people])
        _offer(self, "von", [anyone, *people])
        _offer(self, "bestand", [("", _("anything")), (self.RECORDS, _("Authority records")), *named])

    def comments(self) -> QuerySet[Comment]:
        comments = first_comments_for(self.user)
        if not self.is_valid():
            return comments.none()
        assignee, author, place, state = (self.cleaned_data[name] for name in self.fields)
        if assignee == self.WAITING:
            comments = comments.filter(Q(assignee=self.user) | Q(pk__in=waiting_for(self.user).values("pk")))
        elif assignee:
            comments = comments.filter(assignee=None if assignee == self.NOBODY else assignee)
        if author:
            comments = comments.filter(author=author)
        if place:
            comments = comments.filter(Q(unit=None) if place == self.RECORDS else Q(unit__collection=place))
        return comments if state == self.ALL else comments.filter(is_done=state == self.TICKED_OFF)
