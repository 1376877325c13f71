"""The editor's pages for browsing, searching and rearranging the thesauri, and for picking a term."""

from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from authority.description.kinds import TERMS, RecordKind, kinds_in
from authority.editor.forms.bulk import MoveForm
from authority.editor.views.listing import rows_of
from authority.editor.views.selection import selected_records
from authority.models import Record
from authority.operations.move_records import move_records
from authority.search.by_name import best_hits
from authority.sharing.access import records_for
from authority.store.records import subject_of
from authority.thesaurus.tree import level_of, opened_to
from core.accounts.rights import Right, require
from core.history.notices import notify
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, go_to, posted, whole_number

_MOST_HITS = 50


def thesaurus(request: EditorRequest) -> HttpResponse:
    counts = dict(records_for(request.user).values_list("kind").annotate(Count("pk")))
    kinds = list(dict.fromkeys([*TERMS, *RecordKind.values]))
    context = _tree(request, kinds) | {"kinds": [(RecordKind(kind), counts.get(kind, 0)) for kind in kinds]}
    return render(request, "authority/thesaurus/thesaurus.html", context)


def pick_term(request: EditorRequest) -> HttpResponse:
    """The tree for a dialog of the picker, limited to `kinds`."""
    kinds = kinds_in(request.GET.get("kinds", ""))
    context = _tree(request, kinds) | {"kinds": [RecordKind(kind) for kind in kinds], "is_picking": True}
    return render(request, "authority/thesaurus/_pick_term.html", context)


def level(request: EditorRequest) -> HttpResponse:
    """Narrower terms as they are unfolded, or more of a long row of terms."""
    asked = request.GET
    kind, start, stop = asked.get("art", ""), whole_number(asked.get("von")), whole_number(asked.get("bis"))
    context = {
        "kind": kind,
        "level": level_of(
            kind, whole_number(asked.get("unter")) or None, request.user, start, stop if stop > start else None
        ),
        "is_picking": "wahl" in asked,
        "has_earlier_shown": "von" in asked and not stop,
        "has_later_shown": bool(stop),
    }
    return render(request, "authority/thesaurus/_level.html", context)


def move(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.MANAGE_RECORDS)
    records = selected_records(request)
    form = MoveForm(posted(request), [records[0].kind], request.user)
    if form.is_valid():
        with refusal_shown_in(form):
            under = None if "to_top" in request.POST else form.cleaned_data["under"]
            move_records(records, under=under, by=request.user)
            notify(request, _("Moved: %(names)s") % {"names": subject_of(records)})
            return go_to(request, f"{reverse('authority:thesaurus')}?begriff={records[0].pk}#term-{records[0].pk}")
    return form_page(
        request,
        "authority/thesaurus/_move_form.html",
        form,
        title=_("Move in the thesaurus"),
        subject=subject_of(records),
    )


def _tree(request: EditorRequest, kinds: list[str]) -> dict[str, object]:
    by = request.user
    current = records_for(by).filter(pk=whole_number(request.GET.get("begriff")), kind__in=kinds).first()
    kind = current.kind if current else request.GET.get("art", "")
    kind = RecordKind(kind if kind in kinds else kinds[0])
    if text := request.GET.get("q", "").strip()[:300]:
        hits = [hit.record for hit in best_hits(text, Record.objects.filter(kind=kind), by=by, limit=_MOST_HITS)]
        return {"kind": kind, "q": text, "rows": rows_of(hits, request.user, text), "is_cut": len(hits) == _MOST_HITS}
    return {"kind": kind, "current": current, "level": opened_to(current, by) if current else level_of(kind, None, by)}
