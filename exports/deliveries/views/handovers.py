"""The dialogs that note when deliveries were sent and accepted."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods, require_POST

from core.accounts.rights import Right, require
from core.db.bulk import among
from core.errors import Refused
from core.history.notices import notify
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, go_to, posted, whole_number
from core.web.merging_form import locked_if_posted
from exports.deliveries.archive import deliveries_for
from exports.deliveries.forms import DayForm, HandoverForm
from exports.deliveries.states import delivery_states
from exports.deliveries.targets import TARGETS
from exports.deliveries.views.access import page_behind_dialog, target_named
from exports.models.deliveries import Delivery, Handover
from exports.operations.note_handover import Step, edit_handover, note_step


@require_http_methods(["GET", "HEAD", "POST"])
def handover(request: EditorRequest, pk: int) -> HttpResponse:
    with locked_if_posted(request):
        delivery = get_object_or_404(deliveries_for(request.user).defer("packed_manifest"), pk=pk)
        stored = Handover.objects.filter(delivery=delivery).first() or Handover()
        form = HandoverForm(posted(request), initial={name: getattr(stored, name) for name in HandoverForm.base_fields})
        if form.is_valid():
            with refusal_shown_in(form):
                edit_handover(delivery, form.changes(), by=request.user)
                notify(request, _("“%(name)s” has been saved.") % {"name": _("Sending and acceptance")})
                return go_to(request, page_behind_dialog(request, delivery.get_absolute_url()))
    context = {"title": _("Sending and acceptance"), "button": _("Save"), "target": TARGETS.get(delivery.target)}
    return form_page(request, "exports/deliveries/_handover_form.html", form, delivery=delivery, **context)


@require_POST
def note_several(request: EditorRequest, step: Step) -> HttpResponse:
    """It asks for the day first."""
    require(request.user, Right.IMPORT_EXPORT)
    deliveries = _lacking(request, step)
    form = DayForm(request.POST if "day" in request.POST else None, initial={"day": timezone.localdate()})
    if form.is_valid():
        with refusal_shown_in(form):
            count = note_step(deliveries, step, form.cleaned_data["day"], by=request.user)
            text = ngettext("Noted for %(count)s delivery.", "Noted for %(count)s deliveries.", count)
            notify(request, text % {"count": count})
            return go_to(request, page_behind_dialog(request, reverse("exports:deliveries")))
    context = {
        "title": _("Note as sent") if step == "sent_on" else _("Note as accepted"),
        "button": _("Save"),
        "deliveries": deliveries,
        "recipients": dict.fromkeys(TARGETS[one.target].card.label for one in deliveries if one.target in TARGETS),
        "carried": {"deliveries": ",".join(str(delivery.pk) for delivery in deliveries)},
    }
    return form_page(request, "exports/deliveries/_day_form.html", form, **context)


def _lacking(request: EditorRequest, step: Step) -> list[Delivery]:
    """Those that are named, or the last to one recipient of each ticked collection, as far as they lack this day."""
    if "deliveries" in request.POST:
        pks = [whole_number(text) for text in request.POST["deliveries"].split(",")]
    else:
        ticked = [whole_number(text) for text in request.POST.getlist("collection")]
        if not ticked:
            raise Refused(_("Tick at least one collection."))
        card = target_named(request.POST.get("target", "")).card
        pks = [state.pk for state in delivery_states(request.user, ticked) if state.card is card]
        if not pks:
            message = _("None of the ticked collections has a delivery for “%(recipient)s” in this list.")
            raise Refused(message % {"recipient": card.label})
    named = deliveries_for(request.user).filter(pk__in=among(pks)).defer("packed_manifest")
    if lacking := list(named.filter(**{f"handover__{step}": None}).order_by("pk")):
        return lacking
    raise Refused(_("That is noted already. To correct a day, click it at its delivery."))
