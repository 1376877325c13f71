"""A form that knows which of its fields the user has changed."""

import json
from collections.abc import Sequence
from copy import copy
from typing import Any

from django import forms


class EditedForm(forms.Form):
    """It carries what it first showed. Saving only what differs keeps what someone else has changed meanwhile.

    Django's hidden initial values would not do: a draft that the browser restores leaves out the empty ones.
    """

    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def get_initial_for_field(self, field: forms.Field, field_name: str) -> Any:
        if field_name == "seen":
            return json.dumps([_entry(name, self.initial.get(name)) for name in self._names()])
        return super().get_initial_for_field(field, field_name)

    def edited(self) -> list[str]:
        seen = self["seen"].data or ""
        sent = {name: json.dumps(_entry(name, self[name].value())) for name in self._names()}
        return [name for name, entry in sent.items() if seen and entry not in seen and not self.fields[name].disabled]

    def take_clashes(self, names: Sequence[str]) -> list[str]:
        """The edited fields that someone else has changed otherwise. Sending the form again overrules that."""
        edited, seen = self.edited(), self["seen"].data or ""
        stored = {name: _entry(name, self.initial.get(name)) for name in self._names()}
        sent = {name: _entry(name, self[name].value()) for name in self._names()}
        changed = [name for name in names if json.dumps(stored[name]) not in seen]
        clashes = [name for name in changed if name in edited and stored[name] != sent[name]]
        if clashes:
            self.data = copy(self.data)
            entries = [(stored if name in edited else sent)[name] for name in self._names()]
            self.data[self.add_prefix("seen")] = json.dumps(entries)  # type: ignore[index]
        return clashes

    def _names(self) -> list[str]:
        return [name for name in self.fields if name != "seen"]


def _entry(name: str, value: object) -> str:
    """Browsers send the line breaks of a text area as CR LF."""
    return f"{name}=" + str(value or "").strip().replace("\r\n", "\n")
