"""Our elements and values under their names in EAC-CPF. Reader and writer both go by these tables."""

from enum import StrEnum

from django.utils.translation import gettext as _

from authority.relations.roles import RelationRole
from core.errors import Refused
from core.text.folding import fold


class Version(StrEnum):
    V2010 = "2010"
    V2 = "2.0"


NAMESPACES = {Version.V2010: "urn:isbn:1-931666-33-4", Version.V2: "https://archivists.org/ns/eac/v2"}
ROOTS = {Version.V2010: "eac-cpf", Version.V2: "eac"}
SCHEMAS = {Version.V2010: "eac-cpf/cpf-2010-revised.xsd", Version.V2: "eac-cpf/eac-2.0.xsd"}
XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"

RENAMED = {
    "entityId": "identityId",
    "nameEntryParallel": "nameEntrySet",
    "placeEntry": "placeName",
    "citation": "reference",
    "sourceEntry": "reference",
    "abbreviation": "shortCode",
}
"""From 2010 to 2.0."""

TERMS = {
    "functions": ("functions", "function"),
    "legal_status": ("legalStatuses", "legalStatus"),
    "characteristics": ("localDescriptions", "localDescription"),
    "mandates": ("mandates", "mandate"),
    "occupations": ("occupations", "occupation"),
    "places": ("places", "place"),
}
"""Wrapper and element, in the order that 2.0 demands."""
PROSE = {"structure": "structureOrGenealogy", "context": "generalContext", "history": "biogHist"}
STATUSES = {"draft": "inProcess", "approved": "approved", "published": "published"}
DETAIL_LEVELS = {"minimal": "minimal", "partial": "basic", "full": "extended"}
DECLARATIONS = ("conventionDeclaration", "rightsDeclaration", "localTypeDeclaration")
EVENT_TYPES = ("created", "revised", "updated", "derived", "cancelled", "deleted", "unknown")
AGENT_TYPES = ("human", "machine", "unknown")
RESOURCE_TYPES = ("creatorOf", "subjectOf", "other")
FUNCTION_TYPES = ("controls", "owns", "performs")
RELATION_TYPES = {
    "identity": ("identity", False),
    "hierarchical-parent": ("superior", False),
    "hierarchical-child": ("superior", True),
    "temporal-earlier": ("predecessor", False),
    "temporal-later": ("predecessor", True),
    "family": ("relative", False),
    "associative": ("associate", False),
    "hierarchical": ("associate", False),
    "temporal": ("associate", False),
}
"""The role, and whether it is inverse, of a relation that states no more than its type."""
UNDIRECTED = ("hierarchical", "temporal", "family")
PERFORMS = "performs"

# Local types of our own
LANGUAGE_USED, HEADING, AUDIENCE, AS_FOUND, FROM_GND = "languageUsed", "head", "audience", "asFound", "fromGND"
FINGERPRINT, WEB_LINK = "recordFingerprint", "webLink"
RECORD = "record:"
"""Followed by its kind, this marks a related authority record for which EAC-CPF has only a place or a resource."""
LOCAL_CONTROL = "local_control"
"""In a statement's `origin`: the type, term and dates of the `localControl` that it was made of."""
_DETAIL_WORDS = {"mini": "minimal", "elem": "minimal", "part": "partial", "basi": "partial", "moye": "partial"}
_DETAIL_WORDS |= {"teil": "partial", "full": "full", "exte": "full", "comp": "full", "voll": "full"}


def detail_level(word: str) -> str:
    return _DETAIL_WORDS.get(fold(word)[:4], "")


def relation_type(role: RelationRole) -> str:
    if role.category == "hierarchical":
        return "hierarchical-child" if role.is_inverse else "hierarchical-parent"
    if role.category == "temporal":
        return "temporal-later" if role.is_inverse else "temporal-earlier"
    return role.category if role.category in ("family", "identity") else "associative"


def version_named(name: str) -> Version:
    if name not in NAMESPACES:
        raise Refused(_("EAC-CPF has the versions 2010 and 2.0."))
    return Version(name)
