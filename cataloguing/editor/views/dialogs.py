"""Adding several units at once, and keeping templates."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods
from django_htmx.http import trigger_client_event

from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import DOCUMENT_LEVELS, Level, levels_within
from cataloguing.description.proposals import duplicate_of
from cataloguing.editor.fetching import writable_unit
from cataloguing.models import Unit
from cataloguing.operations.add_units import MOST_AT_ONCE, add_numbered_units
from cataloguing.operations.keep_preferences import LONGEST_NAME, drop_template, keep_template, templates_for
from core.history.notices import notify
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, close_dialog, form_page, whole_number


class SeveralForm(forms.Form):
    count = forms.IntegerField(label=_("How many"), min_value=1, max_value=MOST_AT_ONCE, initial=10)
    level = forms.ChoiceField(label=_("Level of description"))
    title = forms.CharField(
        label=_("Title"), required=False, max_length=1000, help_text=_("A # becomes the number: “Tagebuch #”.")
    )
    first = forms.IntegerField(label=_("First number"), min_value=0, max_value=10**9, initial=1)

    def __init__(self, parent: Unit, data: QueryDict | None) -> None:
        super().__init__(data, initial={"level": Level.ITEM if parent.level in DOCUMENT_LEVELS else Level.FILE})
        choices = [(level.value, level.label) for level in levels_within(parent.level) if level != Level.COLLECTION]
        self.fields["level"] = forms.ChoiceField(label=self.fields["level"].label, choices=choices)


class TemplateForm(forms.Form):
    name = forms.CharField(label=_("Name of the template"), max_length=LONGEST_NAME)

    def __init__(self, unit: Unit, data: QueryDict | None) -> None:
        names = [name for name in ELEMENTS if name in duplicate_of(unit.description)]
        super().__init__(data, initial={"elements": [name for name in names if name not in ("title", "dates")]})
        self.fields["elements"] = forms.MultipleChoiceField(
            label=_("Elements to take from the saved unit"),
            choices=[(name, ELEMENTS[name].label) for name in names],
            widget=forms.CheckboxSelectMultiple,
            required=False,
        )
        self.fields["is_shared"] = forms.BooleanField(
            label=_("Share it with all who work for %(name)s") % {"name": unit.institution}, required=False
        )


@require_http_methods(["GET", "POST"])
def add_several(request: EditorRequest, pk: int) -> HttpResponse:
    parent = writable_unit(request, pk)
    form = SeveralForm(parent, request.POST or None)
    if form.is_valid():
        with refusal_shown_in(form):
            units = add_numbered_units(parent, by=request.user, **form.cleaned_data)
            text = ngettext("%(count)s unit was added.", "%(count)s units were added.", len(units))
            notify(request, text % {"count": len(units)})
            return close_dialog("unit-changed", pk=units[0].pk, parent=parent.pk)
    hint = gettext("They go to the end of “%(unit)s” and get the next shelfmarks.") % {"unit": parent}
    return form_page(request, "core/forms/dialog.html", form, title=_("Add several units"), hint=hint, button=_("Add"))


@require_http_methods(["GET", "POST"])
def templates(request: EditorRequest, pk: int) -> HttpResponse:
    unit = writable_unit(request, pk)
    offered = {template.pk: template for template in templates_for(request.user.pk, unit.institution_id)}
    if (dropped := whole_number(request.POST.get("drop"))) in offered:
        drop_template(offered.pop(dropped), by=request.user)
    form = TemplateForm(unit, None if dropped else request.POST or None)
    if form.is_valid():
        with refusal_shown_in(form):
            kept = keep_template(unit=unit, by=request.user, **form.cleaned_data)
            messages.success(request, gettext("The template “%(name)s” is now in the menu “Add”.") % {"name": kept})
            return close_dialog("templates-changed")
    context = {"title": _("Keep as a template"), "button": _("Save"), "templates": offered.values()}
    response = form_page(request, "cataloguing/editor/_templates.html", form, **context)
    return trigger_client_event(response, "templates-changed") if dropped else response
