"""Which kinds of record each supplied role can relate. An institution's own roles relate any."""

from django.utils.translation import gettext as _

from authority.description.kinds import ACTORS, IN_THESAURUS, RecordKind
from authority.models import Relation
from authority.models.relation import AUTHOR
from authority.relations.roles import RelationRole, Roles

_ALL = tuple(RecordKind.values)
_PERSON, _PLACE, _WORK = (RecordKind.PERSON,), (RecordKind.PLACE,), (RecordKind.WORK,)
_PEOPLE = (RecordKind.PERSON, RecordKind.FAMILY)
_GROUPS = (RecordKind.FAMILY, RecordKind.BODY)
_SUCCEEDING = (*ACTORS, RecordKind.PLACE, RecordKind.EVENT, RecordKind.FUNCTION, RecordKind.OBJECT)
_KIN = ("parent", "spouse", "sibling", "cousin", "uncle_or_aunt", "grandparent")

_ENDS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    **dict.fromkeys((*_KIN, "teacher", "colleague"), (_PERSON, _PERSON)),
    **dict.fromkeys(("client", "business_partner", "acquaintance"), (ACTORS, ACTORS)),
    **dict.fromkeys(("born_in", "died_in"), (_PERSON, _PLACE)),
    **dict.fromkeys(("part_of", "based_on"), (_WORK, _WORK)),
    AUTHOR: (_WORK, ACTORS),
    "superior": (_SUCCEEDING, _SUCCEEDING),
    "controller": ((*ACTORS, RecordKind.PLACE, RecordKind.FUNCTION), (*ACTORS, RecordKind.PLACE)),
    "owner": ((RecordKind.BODY, RecordKind.PLACE, RecordKind.OBJECT), ACTORS),
    "predecessor": ((*_SUCCEEDING, *_WORK), (*_SUCCEEDING, *_WORK)),
    "relative": (_PEOPLE, _PEOPLE),
    "member_of": (ACTORS, _GROUPS),
    "employer": (_PERSON, ACTORS),
    "founder": ((*_GROUPS, RecordKind.PLACE, RecordKind.EVENT, RecordKind.OBJECT), ACTORS),
    "organiser": ((RecordKind.EVENT,), ACTORS),
    "citizen_of": (_PEOPLE, _PLACE),
    "architect_of": (ACTORS, (RecordKind.OBJECT, RecordKind.PLACE)),
    "performs": (ACTORS, (RecordKind.FUNCTION,)),
    "described_in": (_ALL, _WORK),
}
"""The kinds of the source and of the target."""


def kinds_at(role: RelationRole) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The kinds of record that can have this role, and those of the other party."""
    source, target = _ENDS.get(role.code, (_ALL, _ALL))
    return (target, source) if role.is_inverse else (source, target)


def fits(role: RelationRole, kind: str) -> bool:
    """Whether the form of a record of this kind offers the role."""
    return kind in (IN_THESAURUS if role.is_reference else kinds_at(role)[0])


def misfit_of(relation: Relation, roles: Roles) -> str:
    """Why the role cannot relate these parties, if there is a reason."""
    role = roles.side(relation.role, relation.is_inverse)
    for party, kinds in zip((relation.source, relation.target), kinds_at(role), strict=True):
        if party and party.kind not in kinds:
            message = _("The role “%(role)s” does not fit “%(name)s” (%(kind)s). Choose another role or record.")
            return message % {"role": role.label, "name": party.name, "kind": party.get_kind_display()}
    return ""
