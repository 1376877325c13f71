"""The rights statement that counts for a file. `core.vocabularies.rights_statements` lists those to choose from."""

from cataloguing.models import Attachment
from core.models import Institution
from core.vocabularies.rights_statements import NOT_EVALUATED, RightsStatement, statement_at


def statement_of(attachment: Attachment, institution: Institution) -> RightsStatement:
    return statement_at(attachment.rights) if attachment.rights else usual_statement(institution)


def usual_statement(institution: Institution) -> RightsStatement:
    """For the files that have none of their own."""
    return statement_at(institution.copy_licence) if institution.copy_licence else NOT_EVALUATED
