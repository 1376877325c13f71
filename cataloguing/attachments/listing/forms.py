"""The forms of the dialogs over the list of files."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cataloguing.attachments.listing.choice import Choice
from cataloguing.attachments.rights import usual_statement
from cataloguing.attachments.thumbnails import Thumbnail, thumbnail
from cataloguing.operations.change_files import LONGEST_CAPTION
from cataloguing.tracked.attachments import ATTACHMENTS
from core.errors import Refused
from core.text.checksums import json_checksum
from core.vocabularies.rights_statements import statement_choices
from core.web.merging_form import MergingForm

MOST_CAPTIONS = 200
_KEEP, _ADVISED, _USUAL = "keep", "advised", "usual"


class ChoiceForm(forms.Form):
    """A confirmation holds only for what the dialog has shown."""

    def __init__(self, data: QueryDict | None, choice: Choice) -> None:
        super().__init__(data)
        self.choice = choice

    @property
    def seal(self) -> str:
        return self.choice.seal

    def clean(self) -> None:
        if self.data.get("seal") != self.seal:
            message = gettext("Something has changed since this was opened. Read it again, then confirm once more.")
            raise forms.ValidationError(message)

    def texts(self) -> dict[int, str]:
        """The new rights statements or captions."""
        return {}


class RightsForm(ChoiceForm):
    rights = forms.ChoiceField(label=_("Rights statement"))

    def __init__(self, data: QueryDict | None, choice: Choice) -> None:
        super().__init__(data, choice)
        now = list(dict.fromkeys(statement.label for statement in choice.statements.values()))
        usual = usual_statement(choice.listing.top.institution).label
        offers = [(_KEEP, gettext("Leave as it is: %(statement)s") % {"statement": "; ".join(now)})]
        if "" in choice.statements:
            offers.append((_ADVISED, self._advised()))
            self.fields["rights"].initial = _ADVISED if choice.marked_as_free else _KEEP
        if any(choice.statements):
            offers.append((_USUAL, gettext("That of the institution: %(statement)s") % {"statement": usual}))
        if "" in choice.statements and any(choice.statements):
            self.fields["rights"].help_text = gettext("“As advised” leaves those alone that have their own statement.")
        self.fields["rights"].choices = [*offers, *statement_choices()]  # type: ignore[attr-defined]

    @property
    def seal(self) -> str:
        withheld, verdicts = self.choice.withheld, list(self.choice.advice.verdicts.items())
        return json_checksum([self.choice.seal, *withheld, verdicts])

    def texts(self) -> dict[int, str]:
        chosen, verdicts = self.cleaned_data["rights"], self.choice.advice.verdicts
        if chosen == _ADVISED:
            return {page.pk: verdicts[page.unit].statement.url for page in self.choice.pages if not page.rights}
        return {} if chosen == _KEEP else dict.fromkeys(self.choice.pks, "" if chosen == _USUAL else chosen)

    def _advised(self) -> str:
        advised = {self.choice.advice.verdicts[page.unit] for page in self.choice.pages if not page.rights}
        if len(advised) > 1:
            return gettext("As advised for each unit")
        return gettext("As advised: %(statement)s") % {"statement": advised.pop().statement.label}


class NumberingForm(ChoiceForm):
    scheme = forms.ChoiceField(
        label=_("Way of counting"),
        choices=[("leaves", _("Leaves, front and back: 1r, 1v, 2r")), ("pages", _("Each page: 1, 2, 3"))],
        initial="leaves",
        widget=forms.RadioSelect,
    )
    before = forms.CharField(label=_("Before the number"), required=False, max_length=50, help_text=_("Such as “Bl.”"))
    first = forms.IntegerField(label=_("First number"), initial=1, min_value=0, max_value=999_999)

    def texts(self) -> dict[int, str]:
        """Each unit starts anew."""
        captions, counted = {}, Counter[int]()
        for page in self.choice.pages:
            captions[page.pk] = f"{self.cleaned_data['before']} {self._number(counted[page.unit])}"
            counted[page.unit] += 1
        return captions

    def _number(self, place: int) -> str:
        first = self.cleaned_data["first"]
        if self.cleaned_data["scheme"] == "pages":
            return str(first + place)
        return f"{first + place // 2}{'rv'[place % 2]}"


class CaptionsForm(MergingForm):
    """A field for each page."""

    def __init__(self, data: QueryDict | None, choice: Choice) -> None:
        if len(choice.pks) > MOST_CAPTIONS:
            message = gettext("Choose at most %(count)s pages to type their captions. Any number can be numbered.")
            raise Refused(message % {"count": MOST_CAPTIONS})
        found = {row.pk: row for row in ATTACHMENTS.rows(choice.pks)}
        self.rows = {f"caption-{pk}": found[pk] for pk in choice.pks if pk in found}
        super().__init__(data, initial={name: row.label for name, row in self.rows.items()})
        for name, row in self.rows.items():
            self.fields[name] = forms.CharField(label=str(row), required=False, max_length=LONGEST_CAPTION)

    def with_thumbnails(self) -> Iterator[tuple[Any, Thumbnail | None]]:
        for name, row in self.rows.items():
            yield self[name], thumbnail("cataloguing:attachment_image", row.pk, row.picture) if row.picture else None

    def texts(self) -> dict[int, str]:
        return {self.rows[name].pk: caption for name, caption in self.changes().items()}
