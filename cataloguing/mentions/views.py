"""The list of texts that still name someone, for some withdrawn records or for all."""

from collections.abc import Iterable
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods

from authority.models import Record
from authority.store.records import subject_of
from cataloguing.description.letters import NOT_NAMED
from cataloguing.mentions.search import Mentions, withdrawn_for
from cataloguing.operations.remove_mentions import hide_mentions, reword_mentions
from core.accounts.rights import Right, require
from core.db.bulk import among
from core.errors import Forbidden, Refused
from core.history.notices import notify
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
def mentions(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.READ)
    records = withdrawn_for(request.user)
    if pks := [whole_number(text) or 0 for text in request.GET.getlist("record")]:
        records = records.filter(pk__in=among(pks))
    context: dict[str, Any] = {"wording": request.POST.get("wording", NOT_NAMED)}
    if request.method == "POST":
        try:
            if request.POST.keys() & {"hide", "reword"}:
                _apply(request, records)
            return redirect(request.get_full_path())
        except Forbidden:
            raise
        except Refused as refusal:
            context |= {"problem": str(refusal), "ticked": request.POST.getlist("text")}
    found = Mentions(records, request.user).all()
    context |= {
        "subject": subject_of(list(records.order_by("name_key")[:4])) if pks else "",
        "mentions": found[:MOST_SHOWN],
        "further": len(found[MOST_SHOWN:]),
        "further_certain": sum(mention.is_certain and mention.may_change for mention in found[MOST_SHOWN:]),
        "may_change": any(mention.may_change for mention in found),
        "back": own_path(request.GET.get("zurueck", "")) or reverse("authority:records"),
    }
    return render(request, "cataloguing/mentions/list.html", context, status=422 if "problem" in context else 200)


def notice_on_record(request: EditorRequest, record: Record) -> str:
    """For the record's own page."""
    by = request.user
    if record.is_publishable or not (found := Mentions(withdrawn_for(by).filter(pk=record.pk), by).all()):
        return ""
    certain = sum(mention.is_certain for mention in found)
    context = {"certain": certain, "url": list_url([record.pk], record.get_absolute_url())}
    return render_to_string("cataloguing/mentions/_notice.html", context, request)


def _apply(request: EditorRequest, records: QuerySet[Record]) -> None:
    keys, by = set(request.POST.getlist("text")), request.user
    if "further" in request.POST:
        keys.update(mention.key for mention in Mentions(records, by).all()[MOST_SHOWN:] if mention.is_certain)
    if "hide" in request.POST:
        count = hide_mentions(records, keys, by=by)
        done = ngettext("%(count)s text is now internal.", "%(count)s texts are now internal.", count)
    else:
        count = reword_mentions(records, keys, request.POST.get("wording", ""), by=by)
        done = ngettext("%(count)s text has been reworded.", "%(count)s texts have been reworded.", count)
    if count:
        notify(request, done % {"count": count})
    if count < len(keys):
        messages.warning(request, _("Some ticked texts were left: they have changed meanwhile, or do not allow this."))
