"""Authenticates the caller of the API, and looks up what they may reach."""

from dataclasses import dataclass

from django.db.models import QuerySet
from django.http import Http404, HttpRequest
from ninja.security import HttpBearer

from authority.models import Record
from authority.review.records import own_version
from authority.search.query import find_among
from authority.sharing.access import as_read_by, records_for
from cataloguing.models import Unit
from cataloguing.models.unit import UnitQuerySet
from cataloguing.review.own_version import ACCEPTED, OwnVersion
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition
from core.accounts.rights import Right, may
from core.models import Site, User
from core.text.folding import clean_line
from portal.interfaces.api.tokens import user_of


@dataclass(frozen=True)
class Caller:
    """A visitor reads what is public; an account reads all of its institutions' work, as in the editor."""

    user: User | None = None

    @property
    def edition(self) -> Edition:
        return Edition.FULL if self.user else Edition.PUBLIC

    @property
    def by(self) -> User:
        if self.user is None:
            raise Http404
        return self.user

    def own_version(self) -> OwnVersion:
        return OwnVersion(self.user) if self.user else ACCEPTED

    def units(self) -> UnitQuerySet:
        return Unit.objects.readable_by(self.user) if self.user else gate.public_units()

    def records(self) -> QuerySet[Record]:
        return records_for(self.user) if self.user and may(self.user, Right.READ) else gate.public_records()

    def unit(self, identifier: str) -> Unit:
        if unit := self.units().filter(identifier=clean_line(identifier)).first():
            return self.own_version().of(unit)
        raise Http404

    def record(self, identifier: str) -> Record:
        if record := find_among(self.records(), identifier):
            return as_read_by(self.user, own_version(self.user, record)) if self.user else record
        raise Http404


class ApiRequest(HttpRequest):
    auth: Caller


class TokenAuth(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> Caller | None:
        user = user_of(token)
        return Caller(user) if user else None


def visitor(request: HttpRequest) -> Caller | None:
    """A wrong token is refused rather than taken for none, so that a program notices."""
    if "Authorization" in request.headers:
        return None
    if not Site.current().is_public:
        raise Http404
    return Caller()


ANYONE = [TokenAuth(), visitor]
