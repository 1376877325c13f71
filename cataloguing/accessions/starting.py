"""What a collection that is started from an accession says at first."""

from django.utils import translation
from django.utils.translation import gettext as _

from authority.description.headings import headings_of
from authority.description.kinds import ACTORS, RecordKind
from cataloguing.accessions.reading import normal_date
from cataloguing.models.accessions import Accession
from core.elements.declaration import Description, Statement
from core.text.folding import clean_line
from core.text.prose import prose_from_text
from core.vocabularies.actor_roles import CREATOR


def proposed_description(accession: Accession) -> Description:
    """It is meant for the public and is read by trainees, so it takes nothing from the contact, content or terms."""
    donor = accession.contact.record_id if accession.contact else None
    actors = [h for h in headings_of(accession.record_pks).values() if h.kind in ACTORS and h.pk != donor]
    proposed: Description = {"actors": [{"roles": [CREATOR]}], "holding_type": [{"text": "Nachlass"}]}
    if len(actors) == 1:
        (creator,) = actors
        proposed["actors"] = [{"record": creator.pk, "roles": [CREATOR]}]
        if creator.kind != RecordKind.PERSON:
            is_family = creator.kind == RecordKind.FAMILY
            proposed["holding_type"] = [{"text": "Familienarchiv" if is_family else "Körperschaftsarchiv"}]
        elif creator.is_publishable:
            surname, _comma, forenames = creator.name.partition(", ")
            proposed["title"] = [{"text": clean_line(f"Nachlass {forenames} {surname}")}]
    if accession.extent:
        proposed["extent"] = [{"text": clean_line(accession.extent)}]
    if note := _acquisition_note(accession):
        proposed["acquisition"] = [Statement(text=prose_from_text(note))]
    return proposed


def _acquisition_note(accession: Accession) -> str:
    """In German, as all that is proposed for a description."""
    year = normal_date(accession.date)[:4]
    with translation.override("de"):
        is_lent = accession.title_kind in Accession.LENT
        how = accession.get_title_kind_display() if is_lent else accession.get_mode_display()
        if year:
            return ", ".join([str(how or _("Accession")), f"{year}."])
        return f"{how}." if how else ""
