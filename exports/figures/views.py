"""The page of the year's figures."""

from django import forms
from django.http import HttpResponseBase, QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from core.accounts.rights import By, Right, institutions_for, require
from core.models import Institution
from core.spreadsheets.lists import spreadsheet, wants_spreadsheet
from core.web.forms import checked_by
from core.web.http import EditorRequest, form_page
from exports.figures.report import report_of
from exports.figures.years import EARLIEST, Year, this_year, year_named

_TEMPLATE = "exports/figures/figures.html"


class Choice(forms.Form):
    jahr = forms.CharField(label=gettext_lazy("Year"), required=False, widget=forms.NumberInput)
    einrichtung = forms.ChoiceField(label=gettext_lazy("Institution"), required=False)

    def __init__(self, data: QueryDict, by: By) -> None:
        latest = this_year().number
        super().__init__({"jahr": data.get("jahr") or latest, "einrichtung": data.get("einrichtung")}, label_suffix="")
        self.own = list(institutions_for(by))
        self.fields["jahr"].widget.attrs |= {"min": EARLIEST, "max": latest}
        field = self.fields["einrichtung"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [("", _("all together")), *((one.isil, one.name) for one in self.own)]

    def clean_jahr(self) -> Year:
        return checked_by(year_named, self.cleaned_data["jahr"])

    def institutions(self) -> list[Institution]:
        return [one for one in self.own if self.cleaned_data["einrichtung"] in ("", one.isil)]


@require_safe
def figures(request: EditorRequest) -> HttpResponseBase:
    require(request.user, Right.READ)
    form = Choice(request.GET, request.user)
    if not form.is_valid():
        return form_page(request, _TEMPLATE, form)
    year, institutions = form.cleaned_data["jahr"], form.institutions()
    report = report_of(year, institutions, by=request.user)
    title = _("Figures for %(year)s") % {"year": year.number}
    if wants_spreadsheet(request):
        return spreadsheet(request, title, report.columns(), report.rows())
    return form_page(request, _TEMPLATE, form, report=report, year=year, title=title, institutions=institutions)
