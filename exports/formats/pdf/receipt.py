"""The receipt for an accession, which both sides sign. It leaves the house, so it holds no internal note."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from cataloguing.accessions.closures import closure_in_words
from cataloguing.accessions.money import money_shown
from cataloguing.models.accessions import Accession
from core.dates.showing import day_shown
from exports.formats.pdf.typesetting import breakable, typeset


def write_receipt(accession: Accession, language: str) -> bytes:
    institution, contact, months = accession.institution, accession.contact, accession.notice_months
    facts = [
        (_("Received on"), accession.date),
        (_("Handed over by"), _lines(contact.name, contact.person, contact.address) if contact else ""),
        (_("What was handed over"), accession.content),
        (_("Extent"), accession.extent),
        (_("Mode of acquisition"), accession.get_mode_display()),
        (_("Kind of title"), accession.get_title_kind_display()),
        (_("Contract ends on"), day_shown(accession.term_end)),
        (
            _("Period of notice"),
            ngettext("%(count)s month", "%(count)s months", months) % {"count": months} if months else "",
        ),
        (_("Insurance value"), money_shown(accession.insurance_value)),
        (_("Conditions of use"), accession.use_conditions),
        (_("Closure period"), closure_in_words(accession.closure)),
        (_("Agreed terms"), accession.terms),
    ]
    return typeset(
        "receipt",
        {
            "language": language,
            "title": _("Receipt"),
            "accession": breakable(str(accession)),
            "institution": breakable(institution.name),
            "address": breakable(_lines(institution.address, institution.email)),
            "facts": [(label, breakable(_lines(text))) for label, text in facts if text],
            "confirmation": _("The institution confirms that it has received the material described above."),
            "signers": [_("Handed over by"), _("Received by")],
            "signature": _("Place, date, signature"),
        },
    )


def _lines(*texts: str) -> str:
    return "\n".join(line for text in texts for line in text.splitlines())
