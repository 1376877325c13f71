"""Builds the answers to the six verbs of OAI-PMH."""

import datetime
import logging
import re
import time
from collections.abc import Sequence
from dataclasses import replace
from urllib.parse import quote, unquote, urlsplit

from django.conf import settings

from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, UnitInContext, describe
from core.errors import Refused
from core.models import Institution, Site
from core.text.folding import clean_characters, clean_line
from exports.formats.xml import Node, add
from portal.interfaces.formats import OAI_FORMATS, Format
from portal.interfaces.oai.arguments import OaiError, Selection, selection_of
from portal.models import OaiItem

logger = logging.getLogger(__name__)

RECORDS_A_PAGE, HEADERS_A_PAGE = 100, 1000
_NOT_IN_A_SET_SPEC = re.compile(r"[^A-Za-z0-9_.-]")
_ESCAPED = re.compile(r"~([0-9a-f]{1,5})~")


def moment(seconds: float) -> str:
    return datetime.datetime.fromtimestamp(int(seconds), datetime.UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


class Repository:
    """Each verb fills the element that is named after it."""

    def __init__(self, base: str) -> None:
        self.base = base
        self.namespace = urlsplit(settings.KONVOLUT_URL).hostname or "konvolut.localhost"

    def answer(self, reply: Node, arguments: dict[str, str]) -> None:
        match arguments["verb"]:
            case "Identify":
                self._identify(reply)
            case "ListMetadataFormats":
                self._list_formats(reply, arguments)
            case "ListSets":
                self._list_sets(reply, arguments)
            case "GetRecord":
                self._write(reply, [self._item(arguments["identifier"])], _format(arguments["metadataPrefix"]))
                if not len(reply):
                    raise OaiError("cannotDisseminateFormat", "This item cannot be given in this format.")
            case verb:
                self._list(reply, selection_of(arguments), with_metadata=verb == "ListRecords")

    def _identify(self, reply: Node) -> None:
        institutions = Institution.objects.all()
        earliest = OaiItem.objects.order_by("datestamp").values_list("datestamp", flat=True).first()
        add(reply, "repositoryName", clean_line(str(Site.current().name or institutions.first() or "Konvolut")))
        add(reply, "baseURL", f"{self.base}/oai")
        add(reply, "protocolVersion", "2.0")
        addresses = [clean_line(i.email) for i in institutions if "." in i.email.partition("@")[2]]
        add(reply, "adminEmail", addresses[0] if addresses else f"postmaster@{self.namespace}")
        add(reply, "earliestDatestamp", moment(earliest or time.time()))
        add(reply, "deletedRecord", "persistent")
        add(reply, "granularity", "YYYY-MM-DDThh:mm:ssZ")

    def _list_formats(self, reply: Node, arguments: dict[str, str]) -> None:
        if "identifier" in arguments:
            self._item(arguments["identifier"])
        for prefix, offered in OAI_FORMATS.items():
            entry = add(reply, "metadataFormat")
            add(entry, "metadataPrefix", prefix)
            add(entry, "schema", offered.schema)
            add(entry, "metadataNamespace", offered.namespace)

    def _list_sets(self, reply: Node, arguments: dict[str, str]) -> None:
        if "resumptionToken" in arguments:
            raise OaiError("badResumptionToken", "The list of sets is never split.")
        pks = gate.public_units().collections().order_by("pk").values_list("pk", flat=True)
        if not (collections := describe(pks, Edition.PUBLIC)):
            raise OaiError("noSetHierarchy", "No collection is published yet.")
        for collection in collections:
            entry = add(reply, "set")
            add(entry, "setSpec", _set_spec(collection.identifier))
            add(entry, "setName", str(collection))

    def _list(self, reply: Node, selection: Selection, *, with_metadata: bool) -> None:
        offered, size = _format(selection.prefix), RECORDS_A_PAGE if with_metadata else HEADERS_A_PAGE
        rest: Selection | None = selection
        while rest and not len(reply):  # a page may not be empty, even if its format refuses all its records
            items = _following(rest, size + 1)
            self._write(reply, items[:size], offered if with_metadata else None)
            last = items[size - 1] if len(items) > size else None
            rest = replace(selection, last_datestamp=last.datestamp, last_id=last.pk) if last else None
        if not len(reply):
            raise OaiError("noRecordsMatch", "No record meets these arguments.")
        if rest:
            add(reply, "resumptionToken", rest.token)
        elif selection.last_id:
            add(reply, "resumptionToken")

    def _write(self, reply: Node, items: Sequence[OaiItem], offered: Format | None) -> None:
        """Whatever the item's row says, only what passes the gate now is delivered."""
        pks = [item.unit_pk for item in items if not item.is_deleted]
        units: dict[int, UnitInContext] = {unit.pk: unit for unit in describe(pks, Edition.PUBLIC)} if offered else {}
        write = offered.writer(self.base) if offered else None
        for item in items:
            unit = units.get(item.unit_pk)
            try:
                metadata = write(unit) if write and unit else None
            except Refused as refusal:
                logger.warning("%s was left out of an OAI reply: %s", item.identifier, refusal)
                continue
            record = add(reply, "record") if offered else reply
            is_deleted = item.is_deleted or (offered is not None and unit is None)
            header = add(record, "header", None, {"status": "deleted"} if is_deleted else None)
            add(header, "identifier", f"oai:{self.namespace}:{quote(item.identifier, safe='')}")
            add(header, "datestamp", moment(item.datestamp))
            add(header, "setSpec", _set_spec(item.collection))
            if metadata is not None:
                add(record, "metadata").append(metadata)

    def _item(self, identifier: str) -> OaiItem:
        """Any host name serves, so that identifiers stay good when the site moves."""
        local = re.fullmatch(r"oai:[^:]+:(.+)", identifier)
        if local and (item := OaiItem.objects.filter(identifier=unquote(local[1]).replace("\0", "")).first()):
            return item
        raise OaiError("idDoesNotExist", "There is no item with this identifier.")


def _format(prefix: str) -> Format:
    if prefix not in OAI_FORMATS:
        raise OaiError("cannotDisseminateFormat", f"The formats are {', '.join(OAI_FORMATS)}.")
    return OAI_FORMATS[prefix]


def _following(selection: Selection, count: int) -> list[OaiItem]:
    """In the order of their datestamps, so that a record that changes during a harvest comes again at its end."""
    items = OaiItem.objects.filter(datestamp__lte=selection.until).order_by("datestamp", "pk")
    if selection.set_spec:
        items = items.filter(collection=_collection(selection.set_spec))
    found = list(items.filter(datestamp=selection.last_datestamp, pk__gt=selection.last_id)[:count])
    return found + list(items.filter(datestamp__gt=selection.last_datestamp)[: count - len(found)])


def _set_spec(collection: str) -> str:
    return _NOT_IN_A_SET_SPEC.sub(lambda match: f"~{ord(match[0]):x}~", collection)


def _collection(set_spec: str) -> str:
    return clean_characters(_ESCAPED.sub(lambda match: chr(int(match[1], 16)), set_spec))
