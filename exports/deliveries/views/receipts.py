"""Sends the receipt for an accession."""

from django.http import HttpResponseBase
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from cataloguing.accessions.reading import accession_or_404
from core.web.http import EditorRequest, download
from exports.formats.pdf.receipt import write_receipt


@require_safe
def receipt(request: EditorRequest, pk: int) -> HttpResponseBase:
    accession = accession_or_404(request.user, pk)
    name = "-".join([_("Receipt"), accession.number.replace("/", "-")])
    return download(write_receipt(accession, get_language()[:2]), f"{name}.pdf", "application/pdf")
