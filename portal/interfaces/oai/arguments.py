"""The arguments of a request, checked as the protocol asks, and the resumption token that carries them on."""

import datetime
import re
from dataclasses import astuple, dataclass

from django.core import signing
from django.http import QueryDict

_LISTS = ({"metadataPrefix"}, {"from", "until", "set"})
_VERBS: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), set()),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": _LISTS,
    "ListRecords": _LISTS,
}
_RESUMABLE = ("ListSets", "ListIdentifiers", "ListRecords")
_NAME = r"[A-Za-z0-9\-_.!~*'()]+"
_MOMENT = r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9]{2}:[0-9]{2}:[0-9]{2}Z)?"
_SYNTAX = {
    "metadataPrefix": _NAME,
    "set": rf"{_NAME}(:{_NAME})*",
    "from": _MOMENT,
    "until": _MOMENT,
    "identifier": r"[A-Za-z][A-Za-z0-9+.-]*:(?:[\w\-.!~*'();/?:@&=+$,]|%[0-9A-Fa-f]{2})*|[\w.-]+",
}
_DAY = 24 * 3600


class OaiError(Exception):
    """Messages are for the programmer of a harvester, and in English like the protocol's own words."""

    def __init__(self, code: str, message: str) -> None:
        self.code, self.message = code, message


@dataclass(frozen=True)
class Selection:
    """What a list holds, and the last item that has been delivered of it."""

    prefix: str
    set_spec: str
    until: int
    last_datestamp: int
    last_id: int = 0

    @property
    def token(self) -> str:
        return signing.Signer(salt="oai", sep=".").sign_object(astuple(self))


def checked(parameters: QueryDict) -> dict[str, str]:
    verbs = parameters.getlist("verb")
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise OaiError("badVerb", "The verb is missing, unknown or repeated.")
    required, optional = _VERBS[verbs[0]]
    if "resumptionToken" in parameters and verbs[0] in _RESUMABLE:
        required, optional = {"resumptionToken"}, set()
    arguments = {}
    for name, values in parameters.lists():
        if name not in required | optional | {"verb"}:
            raise OaiError("badArgument", f"The argument {name} is not allowed here.")
        if len(values) > 1:
            raise OaiError("badArgument", f"The argument {name} is repeated.")
        if len(values[0]) > 2000 or not re.fullmatch(_SYNTAX.get(name, ".+"), values[0]):
            raise OaiError("badArgument", f"The argument {name} is malformed.")
        arguments[name] = values[0]
    if missing := required - arguments.keys():
        raise OaiError("badArgument", f"The argument {min(missing)} is missing.")
    _bounds(arguments)
    return arguments


def selection_of(arguments: dict[str, str]) -> Selection:
    if token := arguments.get("resumptionToken"):
        try:
            return Selection(*signing.Signer(salt="oai", sep=".").unsign_object(token))
        except (signing.BadSignature, ValueError) as error:
            raise OaiError("badResumptionToken", "This repository did not issue this token.") from error
    first, last = _bounds(arguments)
    return Selection(arguments["metadataPrefix"], arguments.get("set", ""), last, first)


def _bounds(arguments: dict[str, str]) -> tuple[int, int]:
    start, end = arguments.get("from", ""), arguments.get("until", "")
    if start and end and len(start) != len(end):
        raise OaiError("badArgument", "from and until differ in granularity.")
    first = _seconds(start) if start else -(2**40)
    last = _seconds(end) + (0 if "T" in end else _DAY - 1) if end else 2**40
    if first > last:
        raise OaiError("badArgument", "from lies after until.")
    return first, last


def _seconds(moment: str) -> int:
    try:
        return int(datetime.datetime.fromisoformat(moment).replace(tzinfo=datetime.UTC).timestamp())
    except ValueError as error:
        raise OaiError("badArgument", f"There is no such date as {moment}.") from error
