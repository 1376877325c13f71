"""A fictional correspondence, and short ways to propose its names to the GND."""

import io

import pymarc
from django.core.management import call_command

from authority.store.records import reloaded
from cataloguing.gnd_proposals.dossier import Dossier
from cataloguing.models import GndProposal
from cataloguing.operations.prepare_gnd_proposal import Choice, prepare_gnd_proposal
from cataloguing.operations.track_gnd_proposals import confirm_gnd_proposal
from core.accounts.rights import SYSTEM
from tests.gnd import GOETHE, WEIMAR
from tests.makers import link, make_record, make_unit


class Letters:
    """Klara Quendel, who has no number and no dates, wrote from Weimar in 1801 and was written to in Jena in 1809."""

    def __init__(self, collection):
        self.collection = collection
        self.writer = make_record("Quendel, Klara")
        self.goethe = make_record("Goethe, Johann Wolfgang von", dates="1749-1832", gnd_id=GOETHE)
        self.weimar, self.jena = make_record("Weimar", "place", gnd_id=WEIMAR), make_record("Jena", "place")
        self.first = self.write(
            "Brief an Goethe",
            [link(self.writer, "Verfasser", as_found="Clara Qvendel"), link(self.goethe, "Adressat")],
            dates="3.4.1801",
            shelfmark="NL 1/1",
            places=[link(self.weimar, "Entstehungsort")],
        )
        self.answer = self.write(
            "Brief von Goethe",
            [link(self.goethe, "Verfasser"), link(self.writer, "Adressat")],
            dates="1809",
            places=[link(self.weimar, "Entstehungsort"), link(self.jena, "Zielort")],
        )

    def write(self, title, actors, **elements):
        return make_unit(self.collection, title, actors=actors, **elements)


def dossier_of(record):
    """Of its first proposal, or of none."""
    record = reloaded(record)
    return Dossier(record.gnd_proposals.first() or GndProposal(record=record))


def offered(record):
    return [str(fact) for fact in dossier_of(record).offered.values()]


def propose(record, institution, *, by=SYSTEM, **added):
    """With all that is offered."""
    row = GndProposal.objects.filter(record=record, institution=institution).first()
    dossier = Dossier(row or GndProposal(record=reloaded(record), institution=institution))
    return prepare_gnd_proposal(dossier, Choice(list(dossier.offered), **added), by=by)


def confirm(gnd_proposal, *, by=SYSTEM):
    row = GndProposal.objects.get(pk=gnd_proposal.pk)
    confirm_gnd_proposal(row, Dossier(row).cautions, row.seal, by=by)


def export(*records):
    """The command's file and its warnings."""
    out, err = io.StringIO(), io.StringIO()
    call_command("export_gnd_proposals", *(record.identifier for record in records), stdout=out, stderr=err)
    return out.getvalue(), err.getvalue()


def fields_in(xml):
    """For each record, its data fields as lines."""
    records = pymarc.parse_xml_to_array(io.BytesIO(xml.encode()))
    return [[str(field).removeprefix("=") for field in record.fields if not field.control_field] for record in records]
