from django.apps import AppConfig


class CataloguingConfig(AppConfig):
    name = "cataloguing"

    def ready(self) -> None:
        from authority.store.uses import register_use
        from cataloguing.accessions.uses import AccessionUse, ContactUse
        from cataloguing.attachments.portraits.uses import PortraitUse
        from cataloguing.tracked.accession_parts import ACCESSION_FILES, DISPOSALS
        from cataloguing.tracked.accessions import ACCESSIONS, CONTACTS
        from cataloguing.tracked.attachments import ATTACHMENTS
        from cataloguing.tracked.boxes import BOXES
        from cataloguing.tracked.chosen_boxes import CHOSEN_BOXES
        from cataloguing.tracked.comments import COMMENTS
        from cataloguing.tracked.conservation import CONSERVATION_NOTES
        from cataloguing.tracked.forms import LAYOUTS, SHARED_TEMPLATES
        from cataloguing.tracked.gnd_proposals import GND_PROPOSALS
        from cataloguing.tracked.matches import REJECTIONS
        from cataloguing.tracked.portraits import PORTRAITS
        from cataloguing.tracked.shelfmark_patterns import PATTERNS
        from cataloguing.tracked.storage_places import STORAGE_PLACES
        from cataloguing.tracked.units import UNITS
        from cataloguing.tracked.work_states import WORK_STATES
        from cataloguing.usage.hooks import UnitUse
        from cataloguing.usage.terms import UnitTerms
        from core.history.kinds import register
        from core.vocabularies.uses import register_term_use

        register(UNITS, ACCESSIONS, CONTACTS, PATTERNS, REJECTIONS)
        register(GND_PROPOSALS)
        register(WORK_STATES, COMMENTS)
        register(CONSERVATION_NOTES)
        register(LAYOUTS, SHARED_TEMPLATES)
        register(ATTACHMENTS)
        register(STORAGE_PLACES, BOXES, CHOSEN_BOXES)
        register_use(UnitUse(), AccessionUse(), ContactUse())
        register(ACCESSION_FILES, DISPOSALS, PORTRAITS)
        register_use(PortraitUse())
        register_term_use(UnitTerms())
