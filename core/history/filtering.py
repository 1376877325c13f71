"""Narrows the history to one person and a period."""

import datetime

from django import forms
from django.db.models import Q
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.accounts.colleagues import colleagues_of, names_of
from core.dates.days import read_days
from core.dates.showing import day_shown
from core.models import User
from core.web.forms import checked_by


def made_by(account: int | None, first: datetime.date | None, last: datetime.date | None) -> Q:
    """The condition for change sets. None stands for anyone, and for an open end."""
    condition = Q(user=account) if account else Q()
    if first:
        condition &= Q(at__gte=timezone.make_aware(datetime.datetime.combine(first, datetime.time.min)))
    if last:
        condition &= Q(at__lte=timezone.make_aware(datetime.datetime.combine(last, datetime.time.max)))
    return condition


class _DayField(forms.CharField):
    """A month or a year stands for its first day, or at the end of a period for its last."""

    def __init__(self, label: StrOrPromise, example: StrOrPromise, *, is_end: bool) -> None:
        super().__init__(label=label, required=False, widget=forms.TextInput({"placeholder": example, "size": 14}))
        self.is_end = is_end

    def clean(self, value: object) -> datetime.date | None:
        if not (typed := super().clean(value)):
            return None
        first, last = checked_by(lambda text: read_days(text, timezone.localdate()), typed)
        return last if self.is_end else first


class HistoryFilter(forms.Form):
    """An account of another institution is refused in the same words as one that does not exist."""

    person = forms.TypedChoiceField(
        label=_("Changed by"),
        required=False,
        coerce=int,
        empty_value=None,
        error_messages={"invalid_choice": _("Choose someone from the list.")},
    )
    ab = _DayField(_("Changed since"), _("e.g. April 2026"), is_end=False)
    bis = _DayField(_("Changed until"), _("e.g. yesterday"), is_end=True)

    def __init__(self, parameters: QueryDict, user: User) -> None:
        data = parameters.copy()
        if data.get("eigene"):
            data["person"] = str(user.pk)
        super().__init__(data, label_suffix="")
        person = self.fields["person"]
        assert isinstance(person, forms.ChoiceField)
        person.choices = [("", _("anyone")), *names_of({user, *colleagues_of(user)}).items()]

    def clean(self) -> None:
        first, last = self.cleaned_data.get("ab"), self.cleaned_data.get("bis")
        if first and last and last < first:
            self.add_error("bis", _("The period ends before it starts. Check both days."))

    def period(self) -> str:
        """How the dates were understood."""
        days = {name: self.cleaned_data.get(name) for name in ("ab", "bis")}
        if self.errors or not any(days.values()):
            return ""
        first, last = map(day_shown, days.values())
        if first and last:
            return _("Changes from %(first)s to %(last)s") % {"first": first, "last": last}
        return (_("Changes since %(day)s") if first else _("Changes until %(day)s")) % {"day": first or last}

    def condition(self) -> Q:
        return made_by(*(self.cleaned_data[name] for name in ("person", "ab", "bis")))
