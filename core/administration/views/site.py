"""The settings of the public catalogue, and its logo."""

from csp.decorators import csp_replace
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import conditional_page, require_safe

from core.accounts.rights import require_runs_site
from core.administration.forms import SiteForm
from core.models import Site
from core.operations.site import change_site
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, posted
from core.web.merging_form import locked_if_posted


def site(request: EditorRequest) -> HttpResponse:
    require_runs_site(request.user)
    with locked_if_posted(request):
        site = Site.current()
        initial = {key: getattr(site, key) for key in SiteForm.base_fields if "logo" not in key}
        form = SiteForm(posted(request), request.FILES or None, initial=initial)
        if form.is_valid():
            with refusal_shown_in(form):
                change_site(by=request.user, **form.values())
                messages.success(request, _("The settings were saved."))
                return redirect("core:site")
    return form_page(request, "core/administration/site.html", form, has_logo=bool(site.logo_type))


@login_not_required
@require_safe
@conditional_page
# An SVG may hold script, which must not run, and styles, which should apply.
@csp_replace({"sandbox": True, "default-src": ["'none'"], "script-src": ["'none'"], "style-src": ["'unsafe-inline'"]})
def logo(request: HttpRequest) -> HttpResponse:
    site = Site.current()
    if not site.logo_type or not (site.is_public or request.user.is_authenticated):
        raise Http404
    return HttpResponse(bytes(site.logo), site.logo_type, headers={"Cache-Control": "no-cache"})
