"""The pages that set up an installation and add an institution. Both look up the ISIL if they can."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from core.accounts.forms import NewPassword, Person
from core.accounts.rights import Right, require
from core.administration.forms import IsilForm
from core.administration.isil import clean_isil
from core.errors import Refused
from core.models import Institution, User
from core.operations.institutions import add_institution
from core.text.shortening import some_of
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, posted
from konvolut.backup.restoring import is_in_use
from konvolut.first_run import directory_entry, is_from_this_machine, is_setup_code, set_up, set_up_from_backup


class GuardedForm(forms.Form):
    """Asks for the set-up code, unless the visitor sits at the machine."""

    code = forms.CharField(
        label=gettext_lazy("Set-up code"),
        help_text=gettext_lazy(
            "You are not at the machine that Konvolut runs on. Give the code that it printed there when it started."
        ),
    )

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(posted(request), request.FILES or None)
        if is_from_this_machine(request):
            del self.fields["code"]

    def clean_code(self) -> str:
        if not is_setup_code(self.cleaned_data["code"]):
            raise forms.ValidationError(_("That is not the code that Konvolut printed when it started."))
        return ""


class SetupForm(GuardedForm, IsilForm, Person, NewPassword):
    pass


class RestoreForm(GuardedForm):
    backup = forms.FileField(
        label=gettext_lazy("Backup file"),
        help_text=gettext_lazy(
            "A ZIP file that you downloaded under Administration → Backups, or one from the folder “backups” in "
            "the former data folder. Its name holds the date."
        ),
        widget=forms.FileInput({"accept": ".zip"}),
        error_messages={"required": gettext_lazy("Choose a file.")},
    )
    allow_missing = forms.BooleanField(label=gettext_lazy("Restore it even if originals are missing"), required=False)


@login_not_required
@never_cache
def setup(request: HttpRequest) -> HttpResponse:
    if User.objects.exists():
        return redirect("start")
    form = SetupForm(request)
    if is_from_this_machine(request):
        form.initial = dict(Institution.objects.values("isil", "name").first() or {})
    if form.is_valid():
        account = {key: form.cleaned_data[key] for key in ("username", "first_name", "last_name", "password")}
        with refusal_shown_in(form):
            user = set_up(institution=_completed(form.cleaned_data), account=account)
            login(request, user, settings.AUTHENTICATION_BACKENDS[-1])
            return redirect("start")
    return form_page(request, "konvolut/setup.html", form)


@login_not_required
@never_cache
def restore(request: HttpRequest) -> HttpResponse:
    if User.objects.exists():
        return redirect("start")
    form = RestoreForm(request)
    if form.is_valid():
        with refusal_shown_in(form):
            restored = set_up_from_backup(form.cleaned_data["backup"], allow_missing=form.cleaned_data["allow_missing"])
            context = {
                "manifest": restored.manifest,
                "lacking": some_of(restored.lacking),
                "has_accounts": User.objects.exists(),
            }
            return render(request, "konvolut/restored.html", context)
    return form_page(request, "konvolut/restore.html", form, is_in_use=is_in_use())


def add(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.MANAGE_INSTALLATION)
    form = IsilForm(posted(request))
    if form.is_valid():
        with refusal_shown_in(form):
            institution = add_institution(by=request.user, **_completed(form.cleaned_data))
            messages.success(request, _("“%(name)s” was saved.") % {"name": institution})
            return redirect("core:institution", institution.pk)
    return form_page(request, "konvolut/institution_add.html", form)


@login_not_required
@require_POST
def lookup(request: HttpRequest) -> HttpResponse:
    may_set_up = is_from_this_machine(request) or is_setup_code(request.POST.get("code", ""))
    if not (request.user.is_superuser or (may_set_up and not User.objects.exists())):
        raise PermissionDenied
    try:
        isil = clean_isil(request.POST.get("isil", ""))
    except Refused as refusal:
        return JsonResponse({"message": str(refusal)})
    try:
        name = directory_entry(isil).get("name")
    except Refused:
        return JsonResponse({"message": _("The ISIL cannot be looked up at the moment. Please type the name.")})
    found = _("The directory of ISILs has: %(name)s") % {"name": name}
    missing = _("The directory does not list this ISIL. You can use it all the same.")
    return JsonResponse({"name": name, "message": found if name else missing})


def _completed(typed: dict[str, Any]) -> dict[str, str]:
    try:
        entry = directory_entry(typed["isil"])
    except Refused:
        entry = {}
    return entry | {"isil": typed["isil"], "name": typed["name"]}
