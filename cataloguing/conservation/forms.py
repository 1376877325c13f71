"""The form for a conservation note, and the filters of the list."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cataloguing.accessions.reading import matches
from cataloguing.conservation.listing import Entry, entries_of
from cataloguing.models import Unit
from cataloguing.models.conservation import LONGEST_TEXT, ConservationNote, Urgency
from cataloguing.operations.note_conservation import FIELDS
from cataloguing.tracked.conservation import CONSERVATION_NOTES
from core.accounts.rights import By, Right, may
from core.text.folding import sort_key
from core.web.forms import day_input
from core.web.merging_form import MergingForm


class NoteForm(MergingForm):
    damage = forms.CharField(
        label=_("Damage"),
        required=False,
        max_length=LONGEST_TEXT,
        widget=forms.Textarea({"rows": 2, "autofocus": True}),
    )
    measure = forms.CharField(
        label=pgettext_lazy("conservation", "Measure"),
        required=False,
        max_length=LONGEST_TEXT,
        widget=forms.Textarea({"rows": 2}),
    )
    urgency = forms.TypedChoiceField(label=_("Urgency"), choices=Urgency.choices[::-1], coerce=int)
    bars_issue = forms.BooleanField(
        label=_("Not to be issued"),
        required=False,
        help_text=_(
            "It holds for all that lies below or in it, until the work is done. "
            "The catalogue says only that the original cannot be ordered at present."
        ),
    )
    done_on = forms.DateField(label=_("Done on"), required=False, widget=day_input())
    as_restoration = forms.BooleanField(
        label=_("Also enter the measure and its day under “Restoration”"),
        required=False,
        help_text=_("That element is part of the unit's description, and as public as the unit."),
    )

    def __init__(self, data: QueryDict | None, note: ConservationNote, by: By) -> None:
        super().__init__(data, initial={name: getattr(note, name) for name in FIELDS})
        if not (note.pk and note.unit):
            del self.fields["as_restoration"]
        if not note.pk:
            del self.fields["done_on"], self.initial["done_on"]
        if note.unit and "condition" in note.unit.description:
            self.fields["damage"].help_text = _("Leave it empty if “Condition” says all.")
        may_publish = may(by, Right.PUBLISH, note.about.institution_id)
        self.may_delete = bool(note.pk) and (may_publish or not note.is_barring)
        if not may_publish:
            if note.bars_issue and note.pk:
                self.fields["done_on"].disabled = True
            mark = self.fields["bars_issue"]
            mark.disabled, mark.help_text = True, _("Only who may publish can set or end the mark “Not to be issued”.")


class NoteFilter(forms.Form):
    q = forms.CharField(label=_("Text"), required=False, max_length=300, widget=forms.SearchInput)
    bestand = forms.TypedChoiceField(label=_("Collection"), required=False, coerce=int)
    dringlichkeit = forms.TypedChoiceField(
        label=_("Urgency"), required=False, coerce=int, choices=[("", _("all")), *Urgency.choices[::-1]]
    )
    stand = forms.ChoiceField(
        label=pgettext_lazy("conservation", "State"),
        required=False,
        choices=[
            ("", pgettext_lazy("conservation", "open")),
            ("gesperrt", pgettext_lazy("conservation", "not to be issued")),
            ("erledigt", pgettext_lazy("conservation", "done")),
            ("alle", _("all")),
        ],
    )

    def __init__(self, data: QueryDict, by: By) -> None:
        super().__init__(data, label_suffix="")
        self.by = by
        titles = Unit.objects.readable_by(by).collections().defer("description")
        field: Any = self.fields["bestand"]
        field.choices = [("", _("all")), *sorted(((one.pk, str(one)) for one in titles), key=lambda c: sort_key(c[1]))]

    def entries(self) -> list[Entry]:
        if not self.is_valid():
            return []
        wanted, notes = self.cleaned_data, CONSERVATION_NOTES.rows_for(self.by)
        if collection := wanted["bestand"]:
            notes = notes.filter(unit__collection=collection) | notes.filter(box__collection=collection)
        if wanted["dringlichkeit"]:
            notes = notes.filter(urgency=wanted["dringlichkeit"])
        if wanted["stand"] != "alle":
            notes = notes.filter(done_on__isnull=wanted["stand"] != "erledigt")
        if wanted["stand"] == "gesperrt":
            notes = notes.filter(bars_issue=True)
        return [entry for entry in entries_of(notes) if matches(wanted["q"], *entry.texts())]
