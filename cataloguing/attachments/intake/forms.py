"""The questions of the preview: where doubts and leftovers go, and whether the files are released."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from django import forms
from django.http import QueryDict
from django.utils.html import escape
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cataloguing.attachments.copyright import warning_of_protection
from cataloguing.attachments.intake.arrivals import Arrival
from cataloguing.attachments.intake.matching import Doubt
from cataloguing.attachments.intake.plan import Plan, Shares
from cataloguing.attachments.intake.spelling import stem_of
from cataloguing.attachments.intake.tree import Node, lay_out
from cataloguing.attachments.intake.wording import given_out_unchanged, unit_label
from cataloguing.attachments.rights import usual_statement
from cataloguing.models import Unit
from cataloguing.store.units import load_units
from core.accounts.rights import By, Right, may
from core.text.checksums import json_checksum
from core.text.folding import clean_line
from core.web.http import whole_number

MOST_ROWS = 200
_MOST_SINGLY = 30
_OUT, _PILE, _AS_PAGE, _AS_SHELFMARK = "out", "pile", "page", "shelfmark"


class Question(NamedTuple):
    """One row of the preview, for one file or for several that are alike."""

    names: list[str]
    cause: str
    field: forms.BoundField
    leave_out: forms.BoundField | None = None
    candidates: str = ""


class _PreviewForm(forms.Form):
    is_public = forms.BooleanField(
        label=gettext_lazy("Release the files at once"),
        required=False,
    )

    def __init__(self, data: QueryDict | None, top: Unit, arrivals: Sequence[Arrival], by: By) -> None:
        super().__init__(data, auto_id="intake-%s")
        self.top, self.arrivals, self.by = top, arrivals, by
        self.shares: Shares = {}
        reach = _("The public sees a file only while its unit is public and not closed.")
        rights = _("Its rights statement is “%(statement)s”.") % {"statement": usual_statement(top.institution).label}
        self.fields["is_public"].help_text = escape(f"{reach} {rights} {given_out_unchanged()}")
        if not may(by, Right.PUBLISH, top.institution_id):
            del self.fields["is_public"]

    def clean(self) -> dict[str, Any]:
        units = list(load_units(self.shares).values()) if self.cleaned_data.get("is_public") else []
        if warning := warning_of_protection(units, self.by):
            remedy = _("Take the files in without the tick, and release them in the list of files, with its advice.")
            raise forms.ValidationError(f"{warning} {remedy}")
        return self.cleaned_data


class TreeForm(_PreviewForm):
    def __init__(self, data: QueryDict | None, top: Unit, arrivals: Sequence[Arrival], by: By) -> None:
        super().__init__(data, top, arrivals, by)
        self.nodes: list[Node] = lay_out(top, [arrival for arrival in arrivals if arrival.is_usable])
        self.new_count = sum(not node.pk for node in self.nodes)
        self.shares = {top.pk: [n for n, arrival in enumerate(arrivals) if arrival.is_usable]}
        if field := self.fields.get("is_public"):
            field.label = _("Publish the new units and their files at once")
            field.help_text = _("The names of the files and folders are then public too, as titles.")
            field.help_text += f" {given_out_unchanged()}"


class MatchingForm(_PreviewForm):
    def __init__(self, data: QueryDict | None, top: Unit, arrivals: Sequence[Arrival], by: By) -> None:
        super().__init__(data, top, arrivals, by)
        self.plan = plan = Plan(top, arrivals)
        self._doubts = _grouped(plan.doubts, lambda n: (plan.matches[n].doubt, *plan.matches[n].pages))
        self._leftovers = _grouped(plan.leftovers, lambda n: (plan.matches[n].doubt, stem_of(arrivals[n].name)))
        self._ask_about_doubts()
        self._ask_about_leftovers()

    @cached_property
    def seal(self) -> str:
        """It changes if the same answers would put any file elsewhere."""
        return json_checksum([(n, match.doubt, list(match.pages)) for n, match in self.plan.matches.items()])

    def _ask_about_doubts(self) -> None:
        shown = {group[0]: list(self.plan.matches[group[0]].pages) for group in self._doubts[:MOST_ROWS]}
        self._candidates = units = load_units({pk for pks in shown.values() for pk in pks})
        first = [("", _("Leave out"))]
        if len(self._doubts) > 1:
            self.fields["doubts"] = forms.ChoiceField(label=_("For all"), required=False, choices=self._for_all())
            first = [("", _("As chosen for all")), (_OUT, _("Leave out"))]
        for number, pks in shown.items():
            candidates = {pk: units[pk] for pk in pks} | {self.top.pk: self.top}
            choices = [*first, *((str(pk), unit_label(unit)) for pk, unit in candidates.items())]
            self.fields[f"doubt-{number}"] = forms.ChoiceField(
                label=self._label_for(number), required=False, choices=choices
            )

    def _for_all(self) -> list[tuple[str, str]]:
        kinds = {self.plan.matches[number].doubt for number in self.plan.doubts}
        choices = [("", _("Leave out"))]
        if Doubt.PAGE_OR_UNIT in kinds:
            choices.append((_AS_PAGE, _("Read the end of the name as a page")))
        if kinds - {Doubt.SHARED, Doubt.SEVERAL}:
            choices.append((_AS_SHELFMARK, _("Take the longest shelfmark that fits")))
        return [*choices, (_PILE, self._as_pile())]

    def _ask_about_leftovers(self) -> None:
        if not self._leftovers:
            return
        is_pile = not any(match.pages or match.doubt for match in self.plan.matches.values())
        self.fields["leftovers"] = forms.ChoiceField(
            label=_("Unless you choose a unit below"),
            required=False,
            choices=[(_OUT, _("Leave out")), (_PILE, self._as_pile())],
            initial=_PILE if is_pile else _OUT,
            widget=forms.RadioSelect,
        )
        for number, *_others in self._leftovers[:MOST_ROWS]:
            self.fields[f"unit-{number}"] = forms.CharField(label=self._label_for(number), required=False)
            self.fields[f"out-{number}"] = forms.BooleanField(label=_("Leave out"), required=False)

    def _as_pile(self) -> str:
        if self.plan.is_for_one_document:
            return _("Give to “%(title)s”") % {"title": self.top}
        return _("Give to “%(title)s”, as a pile to catalogue from") % {"title": self.top}

    def _label_for(self, number: int) -> str:
        return _("Unit for “%(name)s”") % {"name": self.arrivals[number].name}

    @property
    def doubt_rows(self) -> list[Question]:
        return [self._doubt_row(group) for group in self._doubts[:MOST_ROWS]]

    def _doubt_row(self, group: list[int]) -> Question:
        pks = list(self.plan.matches[group[0]].pages)
        marks = list(dict.fromkeys(self._candidates[pk].shelfmark for pk in pks))
        return self._question(group, self[f"doubt-{group[0]}"])._replace(candidates="; ".join(marks[:3]))

    @property
    def leftover_rows(self) -> list[Question]:
        groups = self._leftovers[:MOST_ROWS]
        return [self._question(group, self[f"unit-{group[0]}"], self[f"out-{group[0]}"]) for group in groups]

    @property
    def unlisted(self) -> dict[str, int]:
        """How many files have no row of their own."""
        groups = {"doubts": self._doubts, "leftovers": self._leftovers}
        return {kind: sum(map(len, rows[MOST_ROWS:])) for kind, rows in groups.items()}

    def _question(self, group: list[int], field: forms.BoundField, out: forms.BoundField | None = None) -> Question:
        return Question([self.arrivals[n].name for n in group], self.plan.matches[group[0]].cause, field, out)

    def clean(self) -> dict[str, Any]:
        if self.data.get("seal") != self.seal:
            raise forms.ValidationError(_("Units or shelfmarks have changed since the preview. Check it once more."))
        chosen = {n: self._answer_to_doubt(group[0]) for group in self._doubts for n in group}
        for group in self._leftovers:
            chosen |= dict.fromkeys(group, self._answer_to_leftover(group[0]))
        shares = self.plan.shares(chosen)
        repeated = self.plan.repeated(shares)
        new = {pk: [number for number in numbers if number not in repeated] for pk, numbers in shares.items()}
        self.shares = {pk: numbers for pk, numbers in new.items() if numbers}
        if not (self.shares or self.errors):
            raise forms.ValidationError(_("With these choices no unit gets a new file."))
        return super().clean()

    def _answer_to_doubt(self, number: int) -> int:
        if own := self.cleaned_data.get(f"doubt-{number}"):
            return whole_number(own)
        match, answer = self.plan.matches[number], self.cleaned_data.get("doubts")
        if answer == _PILE:
            return self.top.pk
        if match.doubt == Doubt.PAGE_OR_UNIT and answer:
            page_of, whole = match.pages
            return page_of if answer == _AS_PAGE else whole
        only, *others = match.pages
        is_meant = answer == _AS_SHELFMARK or (answer == _AS_PAGE and only in self._with_pages_in_doubt)
        return only if is_meant and not others else 0

    @cached_property
    def _with_pages_in_doubt(self) -> set[int]:
        """The further pages of these units name no other unit, and so are doubts of another kind."""
        return {next(iter(one.pages)) for one in self.plan.matches.values() if one.doubt == Doubt.PAGE_OR_UNIT}

    def _answer_to_leftover(self, number: int) -> int:
        if self.cleaned_data.get(f"out-{number}"):
            return 0
        if not (identifier := clean_line(self.cleaned_data.get(f"unit-{number}", ""))):
            return self.top.pk if self.cleaned_data.get("leftovers") == _PILE else 0
        units = Unit.objects.filter(identifier=identifier, institution=self.top.institution_id)
        if not (pk := units.values_list("pk", flat=True).first()):
            self.add_error(f"unit-{number}", _("Choose a unit of this institution."))
        return pk or 0


def _grouped(numbers: Sequence[int], likeness: Callable[[int], object]) -> list[list[int]]:
    """A few are asked about singly."""
    groups = defaultdict(list)
    for number in numbers:
        groups[likeness(number) if len(numbers) > _MOST_SINGLY else number].append(number)
    return list(groups.values())
