"""Finds the records in a file, bare or wrapped in a service's reply, and reads each into one incoming record."""

from django.utils.translation import gettext as _

from core.errors import Refused
from exports.formats.common_authority.incoming import URI, Incoming, is_address
from exports.formats.common_authority.roles import RoleWords
from exports.formats.eac.mapping import ROOTS, Version
from exports.formats.eac.reading.control import abbreviations, read_control, take_gnd_number
from exports.formats.eac.reading.description import keep, read_element
from exports.formats.eac.reading.internal import set_aside_internal, unmark_whole
from exports.formats.eac.reading.names import add_years_of_name, entity_kind, foremost_name, read_names
from exports.formats.eac.reading.nodes import child, children, is_hidden, is_related_place, local_type, text
from exports.formats.eac.reading.relations import read_related_place, read_relation
from exports.formats.xml import Node, local_name

_ROOTS = [f"{{*}}{name}" for name in ROOTS.values()]
_OTHER_FILES = ("ISNI", "VIAF", "WIKIDATA", "ORCID", URI)
_READ_APART = ("entityType", "nameEntry", "nameEntryParallel", "nameEntrySet")


def read_eac(root: Node, words: RoleWords) -> list[Incoming]:
    outermost = [node for node in root.iter(*_ROOTS) if next(node.iterancestors(*_ROOTS), None) is None]
    return [_record(node, whole, words) for node, whole in zip(outermost, unmark_whole(outermost), strict=True)]


def _record(root: Node, is_internal_as_a_whole: bool, words: RoleWords) -> Incoming:
    version = Version.V2 if local_name(root) == ROOTS[Version.V2] else Version.V2010
    record = Incoming(f"eac-{version}", is_publishable=not is_internal_as_a_whole)
    set_aside_internal(root, record)
    if (control := child(root, "control")) is not None:
        read_control(control, record)
    for identity in _identities(root):
        if record.name:
            record.identity = next(map(foremost_name, children(identity, "identity")), "")
        for one in _with_alternatives(identity):
            _identity(one, record, abbreviations(control), words)
    record.identity = ""
    if not record.name:
        raise Refused(_("Line %(line)s: the record has no name.") % {"line": root.sourceline})
    if not record.kind:
        message = _("Line %(line)s: the record does not say whether it is a person, a family or a corporate body.")
        raise Refused(message % {"line": root.sourceline})
    add_years_of_name(record)
    return record


def _identity(node: Node, record: Incoming, rules: dict[str, str], words: RoleWords) -> None:
    for identity in children(node, "identity"):
        record.kind = record.kind or entity_kind(identity)
        read_names(identity, record, rules)
        for one in identity:
            if local_name(one) in ("entityId", "identityId"):
                _code(one, record)
            elif local_name(one) not in _READ_APART:
                read_element(one, record)
    for description in children(node, "description"):
        for one in description:
            read_element(one, record)
        for place in description.iter("{*}place"):
            if is_related_place(place):
                read_related_place(place, record, words)
    for relations in children(node, "relations", "alternativeSet"):
        for one in relations:
            if is_hidden(one):
                keep(one, record)
            elif local_name(one) == "descriptiveNote":
                read_element(one, record)
            else:
                read_relation(one, record, words)


def _code(node: Node, record: Incoming) -> None:
    kind = local_type(node)
    if is_hidden(node):
        record.add("codes", text=text(node), kind=kind, internal=True)
    elif not record.identity and take_gnd_number(node, record):
        return
    elif not record.identity and (is_address(text(node)) or kind.upper() in _OTHER_FILES):
        record.add_identifier(text(node), kind)
    else:
        record.add("codes", text=text(node), kind=kind)


def _identities(root: Node) -> list[Node]:
    return children(root, "cpfDescription") + children(child(root, "multipleIdentities"), "cpfDescription")


def _with_alternatives(identity: Node) -> list[Node]:
    """A record wrapped in a relation or a source is about someone else; one in an alternative set is not."""
    wraps = identity.iterfind("{*}alternativeSet/{*}setComponent/{*}objectXMLWrap")
    nested = (one for wrap in wraps for root in children(wrap, *ROOTS.values()) for one in _identities(root))
    return [identity, *(one for alternative in nested for one in _with_alternatives(alternative))]
