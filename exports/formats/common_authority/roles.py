"""Maps the words that files use for the roles of a relation to the roles here."""

import re

from django.utils import translation

from authority.relations.roles import RelationRole, Roles
from core.text.folding import fold

_SYNONYMS = {
    "parent": "vater, mutter, father, mother, childOf, hasParent",
    "~parent": "sohn, tochter, son, daughter, parentOf, hasChild",
    "spouse": "ehefrau, ehemann, wife, husband, spouseOf, hasSpouse",
    "sibling": "bruder, schwester, brother, sister, siblingOf, hasSibling",
    "grandparent": "großvater, großmutter, grandfather, grandmother, grandchildOf",
    "~grandparent": "enkel, enkelin, grandson, granddaughter, grandparentOf",
    "uncle_or_aunt": "onkel, tante, uncle, aunt",
    "~uncle_or_aunt": "neffe, nichte, nephew, niece",
    "relative": "Beziehung familiaer, familialRelationship, relativeOf, bezf",
    "acquaintance": "Bekanntschaft, acquaintanceshipOrFriendship, acquaintanceOf, beza",
    "colleague": "Beziehung beruflich, professionalRelationship, colleagueOf, bezb",
    "employer": "employedBy",
    "~employer": "employerOf",
    "~member_of": "member",
    "predecessor": "isSuccessorOf, succeeds, vorg",
    "~predecessor": "isSucceededBy, nach",
    "superior": "Administrative Ueberordnung, adue",
    "founder": "grue",
    "associate": "associatedWith, Relation allgemein, rela",
    "identity": "sameAs",
    "see_also": "vbal",
}


class RoleWords:
    def __init__(self) -> None:
        with translation.override("de"):
            self.german = Roles()
        with translation.override("en"):
            self.english = Roles()
        self._by_word = {
            _key(word): self.german.side(key.lstrip("~"), key.startswith("~"))
            for key, words in _SYNONYMS.items()
            for word in words.split(",")
        }
        for key, side in self.german.sides.items():
            self._by_word |= {_key(side.label): side, _key(self.english.sides[key].label): side}

    def role(self, word: str) -> RelationRole | None:
        return self._by_word.get(_key(plain_word(word))) if word else None


def plain_word(word: str) -> str:
    """Of a term that is given as an address, its last part."""
    return re.split(r"[/#]", word.rstrip("/#"))[-1] if "://" in word else word


def _key(word: str) -> str:
    return fold(word.replace("_", " ")).replace(" ", "")
