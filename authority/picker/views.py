"""Answers the picker in JSON: local suggestions, those of the GND, and a pick."""

from collections.abc import Sequence
from dataclasses import asdict, replace

from django.http import JsonResponse, QueryDict
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from authority.description.kinds import RecordKind, kinds_in
from authority.gnd import client, offline
from authority.gnd.lookup import get_entity
from authority.gnd.numbers import clean_number, read_number
from authority.gnd.territories import stands_for
from authority.models import Record
from authority.models.record import heading
from authority.operations import pick_record
from authority.picker.fit import surname_first
from authority.picker.options import Option, entity_option, gnd_options, local_offer, option_for, resource_types
from authority.resolving.written import LONGEST_NAME, likely_kind, proposed_kind, split_dates
from authority.sharing.access import as_read_by, records_for
from core.accounts.rights import Right, institutions_for, may, require
from core.errors import Refused
from core.models import User
from core.web.http import EditorRequest, whole_number


@require_safe
def local(request: EditorRequest) -> JsonResponse:
    require(request.user, Right.READ)
    text, kinds = request.GET.get("q", "")[:LONGEST_NAME].strip(), kinds_in(request.GET.get("kinds", ""))
    may_add = bool(text) and may(request.user, Right.ADD_NAMES)
    first = [whole_number(pk) for pk in request.GET.get("first", "")[:200].split(",") if pk]
    offer = local_offer(text, kinds, request.user, first)
    new = [
        {
            "heading": RecordKind(kind).label,
            "kind": kind,
            "name": text,
            "isNew": True,
            "isNamesake": offer.may_be_known,
            "close": not offer.may_be_known and kind == proposed_kind(text, kinds),
        }
        for kind in (kinds if may_add and not read_number(text) else ())
    ]
    if new and kinds == [RecordKind.WORK]:
        new.append(new[0] | {"heading": _("Work with its author …"), "asksAuthor": True, "close": False})
    if new and likely_kind(text, kinds) == RecordKind.PERSON and (turned := _turned(text)):
        label = _("Person “%(name)s”") % {"name": turned}
        new.insert(0, new[0] | {"heading": label, "kind": RecordKind.PERSON, "turned": turned, "close": False})
    options = [asdict(option) for option in offer.options]
    similar = {"similar": [asdict(option) for option in offer.similar]} if offer.similar else {}
    return JsonResponse({"options": options, **similar, "new": new, "askGnd": may_add and _asks_gnd(text)})


def _asks_gnd(text: str) -> bool:
    """A number is looked up even if the GND is off, so that the user learns why nothing is found."""
    return len(text) > 2 and (client.is_on() or bool(read_number(text)) or offline.has_dump())


def _turned(text: str) -> str:
    """The heading for a person who was typed with the forename first. It is only offered."""
    name, dates = split_dates(text)
    return heading(turned, dates) if (turned := surname_first(name)) else ""


@require_safe
def gnd(request: EditorRequest) -> JsonResponse:
    require(request.user, Right.ADD_NAMES)
    text, kinds = request.GET.get("q", "")[:LONGEST_NAME], kinds_in(request.GET.get("kinds", ""))
    options, notice = gnd_options(text, kinds, request.user)
    return JsonResponse({"options": [asdict(option) for option in options], "notice": notice})


@require_POST
def pick(request: EditorRequest) -> JsonResponse:
    require(request.user, Right.READ)
    try:
        record, option = _picked(request.POST, kinds_in(request.POST.get("kinds", "")), request.user)
    except Refused as refusal:
        return JsonResponse({"error": str(refusal)}, status=422)
    pick_record.remember(request.user, record)
    return JsonResponse(asdict(option))


def _picked(sent: QueryDict, kinds: Sequence[str], user: User) -> tuple[Record, Option]:
    institution = institutions_for(user, Right.ADD_NAMES).filter(pk=whole_number(sent.get("institution"))).first()
    if known := records_for(user).filter(pk=whole_number(sent.get("pk"))).first():
        return _checked(known, kinds, user)
    if term := resource_types().filter(pk=whole_number(sent.get("term"))).first():
        record = pick_record.record_for_term(term, by=user, institution=institution)
        return _checked(record, kinds, user, Option(term.label, term.label, RecordKind.GENRE, "", term.code))
    if number := sent.get("gnd"):
        require(user, Right.ADD_NAMES)
        entity = get_entity(clean_number(number))
        record = pick_record.record_for_entity(entity, kinds, by=user, institution=institution)
        return _checked(record, kinds, user, entity_option(entity, kinds))
    if sent.get("author") and RecordKind.WORK in kinds:
        author = whole_number(sent["author"])
        work = pick_record.work_by(author, sent.get("name", ""), by=user, institution=institution)
        return _checked(work, kinds, user)
    if (kind := sent.get("kind", "")) in kinds:
        name, as_namesake = sent.get("name", ""), "namesake" in sent
        record = pick_record.record_for_name(name, kind, by=user, institution=institution, as_namesake=as_namesake)
        return _checked(record, kinds, user)
    raise Refused(_("This record no longer exists. Search again."))


def _checked(record: Record, kinds: Sequence[str], user: User, offered: Option | None = None) -> tuple[Record, Option]:
    """Of a record that another institution keeps hidden, the user gets no more than what was `offered`."""
    if offered and not records_for(user).filter(pk=record.pk).exists():
        if not (record.is_linkable and stands_for(record, kinds)):
            raise Refused(_("This number cannot be linked here."))
        return record, replace(offered, pk=record.pk)
    pick_record.require_linkable(shown := as_read_by(user, record), kinds)
    return record, option_for(shown)
