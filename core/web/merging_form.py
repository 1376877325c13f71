"""Two people at one form of settings: what one left alone does not undo the other's change."""

from functools import cached_property
from typing import Any

from django import forms
from django.utils.html import format_html_join
from django.utils.translation import gettext as _

from core.elements.merging import MergeDecision, merge
from core.elements.rows import digest


class MergingForm(forms.Form):
    """Its initial values must be those stored now. The template puts `{{ form.seen_fields }}` into the form."""

    def seen_fields(self) -> str:
        return format_html_join("", '<input type="hidden" name="{}.seen" value="{}">', self._seen.items())

    def clean(self) -> dict[str, Any]:
        for name, typed in list(self.cleaned_data.items()):
            stored = self[name].initial
            outcome = merge(self._seen[name], _fingerprint(typed), _fingerprint(stored))
            if outcome is MergeDecision.KEEP and stored is not None:
                self.cleaned_data[name] = stored
            elif outcome is MergeDecision.CLASH:
                message = _("Someone else has changed this to “%(value)s” in the meantime. Save again to keep yours.")
                choices = dict(getattr(self.fields[name], "choices", ()))
                self.add_error(name, message % {"value": choices.get(stored, stored)})
                self._seen[name] = _fingerprint(stored)
        return self.cleaned_data

    @cached_property
    def _seen(self) -> dict[str, str]:
        """What each field showed when the form was opened."""
        return {name: self.data.get(f"{name}.seen") or _fingerprint(self[name].initial) for name in self.fields}


def _fingerprint(value: object) -> str:
    """Browsers respell line breaks."""
    return digest("" if value is None else str(value).split() or "")
