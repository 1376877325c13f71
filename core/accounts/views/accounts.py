"""Managing accounts, and changing one's own password."""

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from django.views.decorators.http import require_safe

from core.accounts.forms import AccountForm, PasswordChange
from core.accounts.rights import Right, institutions_for, require
from core.models import Institution, User
from core.operations.accounts import accounts_for, add_account, change_account, set_password
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, page_of, posted
from core.web.merging_form import locked_if_posted


@require_safe
def administration(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.ADMINISTER)
    return redirect("core:accounts")


@require_safe
def accounts(request: EditorRequest) -> HttpResponseBase:
    require(request.user, Right.ADMINISTER)
    listed = accounts_for(request.user).prefetch_related("memberships__institution").order_by("-is_active", "username")
    mine = list(institutions_for(request.user, Right.ADMINISTER))
    if wants_spreadsheet(request):
        return spreadsheet(request, _("Accounts"), _columns(mine), listed)
    return render(request, "core/accounts/accounts.html", {"page": page_of(request, listed, 100), "mine": mine})


def _columns(mine: list[Institution]) -> Columns[User]:
    def rights(user: User) -> object:
        if user.is_superuser:
            return _("Runs the whole installation")
        return [f"{m.get_role_display()} ({m.institution})" for m in user.memberships.all() if m.institution in mine]

    return [
        (_("Name"), lambda user: user.display_name),
        (_("User name"), lambda user: user.username),
        (pgettext("account", "Rights"), rights),
        (pgettext("account", "Locked"), lambda user: not user.is_active),
        (_("Last login"), lambda user: user.last_login),
    ]


def account(request: EditorRequest, pk: int | None = None) -> HttpResponse:
    by = request.user
    require(by, Right.ADMINISTER)
    with locked_if_posted(request):
        user = None if pk is None else get_object_or_404(accounts_for(by), pk=pk)
        form = AccountForm(posted(request), by=by, user=user)
        if form.is_valid():
            with refusal_shown_in(form):
                saved = change_account(user, by=by, **form.values()) if user else add_account(by=by, **form.values())
                if saved == by and saved.password != by.password:
                    update_session_auth_hash(request, saved)
                messages.success(request, _("“%(name)s” was saved.") % {"name": saved.display_name})
                return redirect("core:accounts")
    return form_page(request, "core/accounts/account.html", form, account=user)


def password(request: EditorRequest) -> HttpResponse:
    form = PasswordChange(posted(request), request.user)
    if form.is_valid():
        with refusal_shown_in(form):
            set_password(request.user, form.cleaned_data["password"], by=request.user)
            update_session_auth_hash(request, request.user)
            messages.success(request, _("Your password was changed. Other browsers have been logged out."))
            return redirect("start")
    return form_page(request, "core/accounts/password.html", form)
