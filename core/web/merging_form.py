"""The base of plain forms that two people may have open at once. It merges field by field, as descriptions are."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from django import forms
from django.db import transaction
from django.http import HttpRequest
from django.utils.choices import flatten_choices
from django.utils.translation import gettext as _

from core.db.locks import lock_for_writing
from core.elements.merging import MergeDecision, clash_message, merge
from core.elements.rows import digest


@contextmanager
def locked_if_posted(request: HttpRequest) -> Iterator[None]:
    """Read, compare and save inside this block, so that nobody writes between the comparison and the save."""
    if request.method != "POST":
        yield
        return
    with transaction.atomic():
        lock_for_writing()
        yield


class MergingField(forms.BoundField):
    """`core/forms/_merging.html` draws what it adds to a field: the hidden `<name>.seen`, and a clash."""

    form: "MergingForm"

    @property
    def data(self) -> Any:
        """A field that was left alone is saved and shown as it is stored now."""
        return self.initial if self.decision is MergeDecision.KEEP else super().data

    @property
    def is_merged(self) -> bool:
        return self.name in self.form.initial

    @property
    def stored(self) -> str:
        return _fingerprint(self.initial)

    @property
    def decision(self) -> MergeDecision:
        if not self.is_merged:
            return MergeDecision.TAKE
        seen, typed = self.form.seen.get(self.name), super().data
        # A draft from an earlier release has no `seen` for the field. The browser fills in what was changed in it.
        is_sent = (typed or self.html_name in self.form.data) and "restore" not in self.form.data
        if self.field.disabled or not (seen or is_sent):
            return MergeDecision.KEEP
        return merge(seen or self.stored, _fingerprint(typed), self.stored)

    @property
    def has_clash(self) -> bool:
        return self.decision is MergeDecision.CLASH

    def theirs(self) -> str:
        """The stored value in words."""
        if isinstance(self.initial, bool):
            return _("yes") if self.initial else _("no")
        choices: Iterator[tuple[object, object]] = flatten_choices(getattr(self.field, "choices", ()))
        for value, label in choices:
            if str(value) == str(self.initial):
                return str(label)
        try:
            value = self.field.to_python(self.initial)
        except forms.ValidationError as error:
            return error.messages[0]
        return "" if value is None else str(value)


class MergingForm(forms.Form):
    """It merges the fields that `initial` names, which must hold what is stored now.

    The view builds and saves it inside `locked_if_posted`, unless the operation refuses an object that has changed
    since it was read. A clash makes the form invalid. It is shown beside its field, and saving again settles it.
    """

    bound_field_class = MergingField

    @cached_property
    def seen(self) -> dict[str, str | None]:
        """The fingerprint of what each field showed when the form was opened."""
        return {name: self.data.get(f"{self.add_prefix(name)}.seen") for name in self.initial}

    def take_as_typed(self) -> None:
        self.seen = {name: _fingerprint(stored) for name, stored in self.initial.items()}

    def clean(self) -> None:
        for name in self.decided(MergeDecision.CLASH):
            self.add_error(None, clash_message(self[name].label))

    def changes(self) -> dict[str, Any]:
        """The stored values that were changed in this form."""
        return {name: self.cleaned_data[name] for name in self.decided(MergeDecision.TAKE)}

    def changed_by_others(self) -> bool:
        return any(seen not in (None, _fingerprint(self.initial[name])) for name, seen in self.seen.items())

    def decided(self, decision: MergeDecision) -> list[str]:
        fields = (field for field in self if isinstance(field, MergingField) and field.is_merged)
        return [field.name for field in fields if field.decision is decision]


def _fingerprint(value: object) -> str:
    """Drafts in browsers hold these, so they must stay as they are. Browsers send a line break as CR LF."""
    text = "" if value is None else str(value).strip().replace("\r\n", "\n")
    return digest(text.split(" ") if text else "")
