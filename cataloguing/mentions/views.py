"""The list of texts that still name someone, for some withdrawn records or for all."""

from collections.abc import Iterable
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from authority.models import Record
from authority.store.records import subject_of
from cataloguing.description.letters import NOT_NAMED
from cataloguing.mentions import jobs
from cataloguing.mentions.mention import Mention
from cataloguing.mentions.search import Mentions, withdrawn_for
from cataloguing.operations.remove_mentions import clean_wording
from core.accounts.rights import Right, require
from core.db.bulk import among
from core.db.turns import is_many
from core.errors import Forbidden, Refused
from core.history.notices import notify
from core.jobs import start_job
from core.models import Job
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.web.http import EditorRequest, own_path, whole_number

MOST_SHOWN = 300
_MOST_IN_AN_ADDRESS = 50


def list_url(pks: Iterable[int], back: str = "") -> str:
    """For very many records it is the list for all."""
    records = sorted(pks)
    named = [str(pk) for pk in records] if len(records) <= _MOST_IN_AN_ADDRESS else []
    query = {"record": named, "zurueck": [back] if back else []}
    return f"{reverse('cataloguing:mentions')}?{urlencode(query, doseq=True)}"


@require_http_methods(["GET", "HEAD", "POST"])
def mentions(request: EditorRequest) -> HttpResponseBase:
    require(request.user, Right.READ)
    records = withdrawn_for(request.user)
    if pks := [whole_number(text) for text in request.GET.getlist("record")]:
        records = records.filter(pk__in=among(pks))
    context: dict[str, Any] = {"wording": request.POST.get("wording", NOT_NAMED)}
    if request.method == "POST":
        try:
            job = _apply(request, records) if request.POST.keys() & {"hide", "reword"} else None
            return redirect(job or request.get_full_path())
        except Forbidden:
            raise
        except Refused as refusal:
            context |= {"problem": str(refusal), "ticked": request.POST.getlist("text")}
    found = Mentions(records, request.user).all()
    if wants_spreadsheet(request):
        return spreadsheet(request, _("Withdrawn names in public texts"), _columns(), found)
    context |= {
        "subject": subject_of(list(records.order_by("name_key")[:4])) if pks else "",
        "mentions": found[:MOST_SHOWN],
        "further": len(found[MOST_SHOWN:]),
        "further_certain": sum(mention.is_certain and mention.may_change for mention in found[MOST_SHOWN:]),
        "may_change": any(mention.may_change for mention in found),
        "back": own_path(request.GET.get("zurueck", "")) or reverse("authority:records"),
    }
    return render(request, "cataloguing/mentions/list.html", context, status=422 if "problem" in context else 200)


def _columns() -> Columns[Mention]:
    return [
        (_("Text"), lambda mention: ["".join(piece.text for piece in passage.pieces) for passage in mention.passages]),
        (_("Field"), lambda mention: mention.element.label),
        (_("Stands in"), lambda mention: "" if mention.is_foreign else mention.page),
        (_("Identifier"), lambda mention: mention.page.identifier),
        (_("This may mean someone else."), lambda mention: not mention.is_certain),
    ]


def notice_on_record(request: EditorRequest, record: Record) -> str:
    """For the record's own page."""
    by = request.user
    if record.is_publishable or not (found := Mentions(withdrawn_for(by).filter(pk=record.pk), by).all()):
        return ""
    certain = sum(mention.is_certain for mention in found)
    context = {"certain": certain, "url": list_url([record.pk], record.get_absolute_url())}
    return render_to_string("cataloguing/mentions/_notice.html", context, request)


def _apply(request: EditorRequest, records: QuerySet[Record]) -> Job | None:
    keys, by = set(request.POST.getlist("text")), request.user
    wording = None if "hide" in request.POST else clean_wording(request.POST.get("wording", ""))
    if "further" in request.POST:
        keys.update(mention.key for mention in Mentions(records, by).all()[MOST_SHOWN:] if mention.is_certain)
    if is_many(len(keys)):
        return start_job(
            jobs.remove,
            title=_("Taking a withdrawn name out of texts"),
            by=by,
            records=list(records.values_list("pk", flat=True)),
            keys=sorted(keys),
            wording=wording,
            back=request.get_full_path(),
        )
    done, left = jobs.hide_or_reword(records, keys, wording, by)
    if done:
        notify(request, done)
    if left:
        messages.warning(request, left)
    return None
