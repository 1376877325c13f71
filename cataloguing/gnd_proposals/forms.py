"""The forms that choose a GND proposal's facts, confirm it, and note what became of it."""

from collections.abc import Iterator, Mapping

from django import forms
from django.http import QueryDict
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from authority.description.kinds import RecordKind
from cataloguing.gnd_proposals.countries import country_names
from cataloguing.gnd_proposals.dossier import Dossier
from cataloguing.gnd_proposals.facts import LONGEST_TEXT, Fact, Section
from cataloguing.models.gnd_proposals import Caution, GndProposal
from cataloguing.operations.prepare_gnd_proposal import MOST_LINES, Choice, no_longer_offered
from core.web.forms import day_input
from core.web.merging_form import MergingField, MergingForm

MOST_OFFERED = 40
"""In each section, beside those that are chosen."""
_CONFIRMING = {
    Caution.MAY_BE_ALIVE: _(
        "The person may be alive. I have checked that their name and these facts may be published in the GND."
    ),
    Caution.NOT_PUBLIC: _("The name is not public yet. It may become public through the GND."),
}


class _TickedFacts(MergingField):
    form: "ChoiceForm"

    def theirs(self) -> str:
        return "\n".join(str(self.form.offered[key]) for key in self.initial)


class _FactsField(forms.MultipleChoiceField):
    widget = forms.CheckboxSelectMultiple
    bound_field_class = _TickedFacts


def _lines_field(
    label: StrOrPromise, help_text: StrOrPromise, most: int = MOST_LINES * LONGEST_TEXT
) -> forms.CharField:
    widget = forms.Textarea({"rows": 2})
    return forms.CharField(label=label, help_text=help_text, required=False, max_length=most, widget=widget)


def _countries() -> list[tuple[str, str]]:
    return [("", "–"), *country_names().items()]


class ChoiceForm(MergingForm):
    """A group of boxes for each section that offers something, and the fields for what the catalogue cannot know."""

    country = forms.ChoiceField(label=_("Country"), required=False, choices=_countries)
    second_country = forms.ChoiceField(label=_("Further country"), required=False, choices=_countries)
    occupations = _lines_field(_("Occupations"), _("One in each line, the characteristic one first."))
    biography = _lines_field(_("Short description"), _("A sentence or two on who this is."), LONGEST_TEXT)
    sources = _lines_field(_("Further sources"), _("One in each line, with its web address if it has one."))

    def __init__(self, data: QueryDict | None, dossier: Dossier, offered: Mapping[str, Fact]) -> None:
        self.offered, row, chosen = offered, dossier.gnd_proposal, dossier.chosen
        countries = [*row.countries, "", ""]
        initial = {"country": countries[0], "second_country": countries[1], "biography": row.biography}
        initial |= {name: "\n".join(getattr(row, name)) for name in ("occupations", "sources")}
        super().__init__(data, initial=initial)
        if dossier.record.kind != RecordKind.PERSON:
            del self.fields["occupations"], self.initial["occupations"]
        for section in Section:
            name = _name_of(section)
            wanted = {*chosen, *(data.getlist(name) if data else ())}
            facts = [fact for fact in offered.values() if fact.section == section]
            shown = [fact for place, fact in enumerate(facts) if place < MOST_OFFERED or fact.key in wanted]
            self.initial[name] = [fact.key for fact in shown if fact.key in chosen]
            self.fields[name] = _boxes(section, shown, len(facts))

    def sections(self) -> Iterator[forms.BoundField]:
        filled = {fact.section for fact in self.offered.values()}
        return (self[_name_of(section)] for section in Section if section in filled)

    def choice(self) -> Choice:
        """As far as the fields are valid."""
        typed = self.cleaned_data
        return Choice(
            keys=[key for section in Section for key in typed.get(_name_of(section), ())],
            countries=[code for name in ("country", "second_country") if (code := typed.get(name))],
            occupations=typed.get("occupations", "").splitlines(),
            biography=typed.get("biography", ""),
            sources=typed.get("sources", "").splitlines(),
        )


def _name_of(section: Section) -> str:
    return f"take_{section}"


def _boxes(section: Section, shown: list[Fact], total: int) -> forms.MultipleChoiceField:
    counts = {"shown": len(shown), "total": total}
    return _FactsField(
        label=section.label,
        choices=[(fact.key, _label(fact)) for fact in shown],
        required=False,
        help_text=gettext("The %(shown)s most telling of %(total)s.") % counts if len(shown) < total else "",
        error_messages={"invalid_choice": no_longer_offered()},
    )


def _label(fact: Fact) -> str:
    if fact.unit:
        address = reverse("portal:unit", args=[fact.unit])
        link = format_html('<a href="{}" target="_blank">{}</a>', address, gettext("View"))
        return format_html('<span>{} <span class="small">{}</span></span>', fact.text, link)
    number = f"GND {fact.number}" if fact.number else gettext("without a GND number") if fact.party else ""
    remarks = " · ".join(filter(None, [fact.label, number, fact.basis]))
    return format_html('<span>{} <span class="hint">{}</span></span>', fact.value, remarks)


class ConfirmationForm(forms.Form):
    """No box is ticked beforehand."""

    def __init__(self, data: QueryDict | None, cautions: list[Caution]) -> None:
        super().__init__(data)
        for caution in cautions:
            unticked = {"required": gettext("Tick this to confirm.")}
            self.fields[caution] = forms.BooleanField(label=_CONFIRMING[caution], error_messages=unticked)


def _note_field() -> forms.CharField:
    about = _("Such as the agency, or its reason for declining. It stays in the house.")
    return _lines_field(_("Internal note"), about, 2000)


def _ask_about_rivals(form: forms.Form, rivals: list[str]) -> None:
    """`rivals` tells of the others who have sent the same name."""
    if rivals:
        label = " ".join([*rivals, gettext("I know that, and have sent it all the same.")])
        form.fields["despite_rivals"] = forms.BooleanField(label=label, required=False)


class StateForm(MergingForm):
    state = forms.ChoiceField(label=pgettext_lazy("GND proposal", "State"), choices=GndProposal.State.choices)
    sent_on = forms.DateField(label=_("Sent on"), required=False, widget=day_input())
    answered_on = forms.DateField(
        label=_("Answered on"),
        required=False,
        widget=day_input(),
        help_text=_("A day that the state needs and that you leave empty becomes today."),
    )
    note = _note_field()

    def __init__(self, data: QueryDict | None, row: GndProposal, rivals: list[str]) -> None:
        super().__init__(data, initial={name: getattr(row, name) for name in self.base_fields})
        _ask_about_rivals(self, rivals)


class SendingForm(forms.Form):
    sent_on = forms.DateField(label=_("Sent on"), widget=day_input(), initial=timezone.localdate)
    note = _note_field()

    def __init__(self, data: QueryDict | None, rivals: list[str]) -> None:
        super().__init__(data)
        _ask_about_rivals(self, rivals)
