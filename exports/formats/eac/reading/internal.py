"""Sets aside the parts that a file marks as internal, by the same rule as in EAD."""

from exports.formats.common_authority.incoming import Incoming
from exports.formats.eac.mapping import PROSE, ROOTS
from exports.formats.eac.reading.description import SINGLES, WRAPPERS, keep
from exports.formats.eac.reading.nodes import children
from exports.formats.xml import Node, is_internal, local_name

_NAME_SETS = ("nameEntrySet", "nameEntryParallel")
_DESCRIBING = ("existDates", "descriptiveNote", *PROSE.values(), *WRAPPERS, *SINGLES)
_STATEMENTS_IN: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(ROOTS.values(), ("control", "multipleIdentities", "cpfDescription")),
    "control": ("recordId",),
    "multipleIdentities": ("cpfDescription",),
    "cpfDescription": ("identity", "description"),
    "identity": ("entityType", "entityId", "identityId", "nameEntry", *_NAME_SETS, *_DESCRIBING),
    "description": _DESCRIBING,
    **dict.fromkeys(_NAME_SETS, ("nameEntry",)),
    **dict.fromkeys(WRAPPERS, tuple(SINGLES)),
}
"""For each element, those children whose readers make internal statements where they are marked."""
_GIST = {
    "nameEntry": ("part",),
    "targetEntity": ("part",),
    "relation": ("targetEntity",),
    "setComponent": ("componentEntry",),
    **dict.fromkeys(("cpfRelation", "resourceRelation", "functionRelation"), ("relationEntry",)),
    **dict.fromkeys(SINGLES, ("term",)),
    "place": ("placeEntry",),
}
"""An element whose gist is internal is so as a whole: its address or its dates would give it away."""


def unmark_whole(roots: list[Node]) -> list[bool]:
    """Whether each record is internal as a whole. Then it is not publishable, and its statements need no mark."""
    around = [[root, *root.iterancestors()] for root in roots]
    marked = [any(map(is_internal, nodes)) for nodes in around]
    for node in (node for nodes in around for node in nodes):
        node.attrib.pop("audience", "")
    return marked


def set_aside_internal(root: Node, record: Incoming) -> None:
    """What is marked but cannot become an internal statement is kept where only editors see it."""
    if not root.xpath(".//@audience"):
        return
    for node in reversed(list(root.iter())):
        if (gist := children(node, *_GIST.get(local_name(node), ()))) and all(map(is_internal, gist)):
            node.set("audience", "internal")
            for one in gist:
                del one.attrib["audience"]
    _set_aside(root, record, _STATEMENTS_IN)


def _set_aside(node: Node, record: Incoming, statements_in: dict[str, tuple[str, ...]]) -> None:
    for one in list(node):
        if local_name(one) in statements_in.get(local_name(node), ()):
            _set_aside(one, record, statements_in)
        elif is_internal(one):
            keep(one, record)
            one.clear(keep_tail=True)
        else:
            _set_aside(one, record, {})
