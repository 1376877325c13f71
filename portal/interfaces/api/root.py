"""The API as a whole: its routes, its errors and its documentation."""

import time
from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial, wraps

from csp.decorators import csp_update
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import URLPattern, URLResolver
from ninja import NinjaAPI, Swagger
from ninja.errors import ValidationError

from authority.description.elements import ELEMENTS as RECORD_ELEMENTS
from cataloguing.description.elements import ELEMENTS
from core.elements.declaration import ElementTable
from core.errors import Conflict, Forbidden, Invalid, Problem, Refused
from core.history.rollback import patiently
from core.web.http import site_url
from core.web.lanes import Lane, in_lane
from portal.access import View, public_view, within_budget
from portal.interfaces.api import files, records, units
from portal.interfaces.api.caller import ANYONE, ApiRequest, TokenAuth
from portal.interfaces.api.schemas import ElementOut, Elements, PartOut

_LONGEST_WAIT = 60


class _LocalSwagger(Swagger):
    """django-ninja's own page loads from a CDN unless it is an installed app, which slows every command."""

    def render_page(self, request: HttpRequest, api: NinjaAPI, **kwargs: object) -> HttpResponse:
        settings = self.settings | {"url": self.get_openapi_url(api, kwargs)}
        return render(request, "portal/interfaces/api_docs.html", {"settings": settings})


api = NinjaAPI(
    title="Konvolut",
    version="1",
    description="Anyone may read what is published. With a token (`Authorization: Bearer …`, made in the account menu) "
    "a program reads and writes with the rights of its account. Each write is a change set that can be undone.",
    urls_namespace="portal:api",
    auth=TokenAuth(),
    docs=_LocalSwagger(settings={"validatorUrl": None}),
)


def _waiting_for_long_writes(operation: Callable[..., object]) -> Callable[..., object]:
    @wraps(operation)
    def call(*arguments: object, **named: object) -> object:
        end = time.monotonic() + _LONGEST_WAIT
        return patiently(partial(operation, *arguments, **named), lambda: time.monotonic() > end)

    return call


api.add_decorator(_waiting_for_long_writes)
api.add_router("", units.router)
api.add_router("", files.router)
api.add_router("", records.router)


@api.get("/", auth=ANYONE, tags=["about"])
def index(request: ApiRequest) -> dict[str, str]:
    base = f"{site_url(request)}/api/v1"
    return {name: f"{base}/{name}" for name in ("collections", "units", "records", "elements", "docs", "openapi.json")}


@api.get("/elements", auth=ANYONE, response=Elements, tags=["about"])
def elements(request: ApiRequest) -> Elements:
    """The elements that descriptions are made of. Any statement may also hold `internal: true`."""
    return Elements(units=_declared(ELEMENTS), records=_declared(RECORD_ELEMENTS))


@api.exception_handler(Refused)
def refused(request: HttpRequest, refusal: Refused) -> HttpResponse:
    status = 403 if isinstance(refusal, Forbidden) else 409 if isinstance(refusal, Conflict) else 422
    return _error(request, status, str(refusal), refusal.problems if isinstance(refusal, Invalid) else ())


@api.exception_handler(ValidationError)
def malformed(request: HttpRequest, error: ValidationError) -> HttpResponse:
    """django-ninja would put a list of its library's own making into `detail`."""
    lines = (f"{'.'.join(map(str, _field_of(fault['loc'])))}: {fault['msg']}" for fault in error.errors)
    return _error(request, 422, "\n".join(lines))


def _field_of(place: Sequence[object]) -> Sequence[object]:
    """The place in a body begins with the name of our own argument."""
    return (place[2:] if place[0] == "body" else place[1:]) or place[:1]


def _error(request: HttpRequest, status: int, detail: str, problems: Sequence[Problem] = ()) -> HttpResponse:
    return api.create_response(request, {"detail": detail, "problems": list(map(asdict, problems))}, status=status)


def api_urls() -> tuple[list[URLPattern | URLResolver], str, str]:
    """The API does its own login. Its documentation page is for accounts alone while the public side is off."""
    patterns, app_name, namespace = api.urls
    for pattern in patterns:
        if isinstance(pattern, URLPattern):
            is_documentation = pattern.name in ("openapi-view", "openapi-json")
            guard = _documentation if is_documentation else _operation
            pattern.callback = login_not_required(guard(pattern.callback))
    return patterns, app_name, namespace


def _operation(view: View) -> View:
    """A request with a token is an account's, or else is refused before it costs anything."""

    @in_lane(Lane.PUBLIC, unless_token=True)
    @wraps(view)
    def guarded(request: HttpRequest, **arguments: object) -> HttpResponseBase:
        return (view if "Authorization" in request.headers else within_budget(view))(request, **arguments)

    return guarded


def _documentation(view: View) -> View:
    @in_lane(Lane.PUBLIC)
    @csp_update({"style-src": ["'unsafe-inline'"]})  # Swagger UI sets style attributes
    def guarded(request: HttpRequest) -> HttpResponseBase:
        return (view if request.user.is_authenticated else public_view(view))(request)

    return guarded


def _declared(table: ElementTable) -> list[ElementOut]:
    return [
        ElementOut(
            name=element.name,
            number=element.number,
            label=str(element.label),
            repeatable=element.repeatable,
            parts=[PartOut(name=part.name, label=str(part.label), type=part.value) for part in element.parts],
        )
        for element in table.values()
    ]
