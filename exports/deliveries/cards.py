"""The recipients and the prints. Each is a card on a page, with the targets that name it."""

from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


class Card(NamedTuple):
    """Targets that a page shows together."""

    name: str
    """An institution's choice of recipients stores it."""
    label: StrOrPromise
    about: StrOrPromise


KALLIOPE = Card("kalliope", "Kalliope", _("The union catalogue of personal papers and autographs."))
DDB = Card("ddb", _("DDB and Archivportal-D"), _("The German Digital Library takes a Findbuch for each collection."))
MARC = Card("marc", _("Library catalogues"), _("A linked MARC 21 record for the collection and for each of its parts."))
MARC_DDB = Card("marc-ddb", _("DDB: digitised whole"), _("MARC 21 for a collection that has digital copies."))
CMIF = Card("cmif", "correspSearch", _("An index of the letters, with sender, addressee, place and date."))
PDF = Card("pdf", _("Printed finding aid"), _("With introduction, indexes and a concordance of shelfmarks."))
LABELS = Card("labels", _("Folder labels"), _("A4 sheets with labels of 105 × 42 mm and QR codes."))
BOX_LABELS = Card("box-labels", _("Box labels"), "")
"""No page shows this card: the lists of boxes print their labels."""
OWN = Card("full", _("For your own use"), _("Everything, internal parts included and marked. Do not pass it on."))
TEKTONIK = Card("ddb-tectonics", _("Tektonik for the DDB"), _("The overview of all public collections."))
BEACON = Card("beacon", "BEACON", _("Tells Wikipedia and others which GND numbers have a page in your catalogue."))

RECIPIENTS = {card.name: card for card in (KALLIOPE, DDB, MARC, MARC_DDB, CMIF)}
"""Those who take collections, in the order of the pages."""
PRINTS = (PDF, LABELS, BOX_LABELS)
