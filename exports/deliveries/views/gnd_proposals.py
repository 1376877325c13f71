"""The download of GND proposals as MARCXML."""

import io

from django.http import HttpResponseBase
from django.utils import timezone
from django.views.decorators.http import require_safe

from cataloguing.gnd_proposals.dossier import Dossier
from cataloguing.gnd_proposals.reading import chosen_in
from core.web.http import EditorRequest, download
from exports.deliveries.gnd_proposals import export_gnd_proposals
from exports.formats.marc_authority.writing import MEDIA_TYPES


@require_safe
def marcxml(request: EditorRequest) -> HttpResponseBase:
    """All that are chosen, each name once, or a refusal that says which may not leave the house."""
    rows, file = list({row.record_id: row for row in chosen_in(request.GET, request.user)}.values()), io.BytesIO()
    export_gnd_proposals(map(Dossier, rows), file)
    name = timezone.localdate().isoformat() if rows[1:] else rows[0].record.identifier
    return download(file.getvalue(), f"gnd-{name}.xml", MEDIA_TYPES["xml"])
