"""Checks written EAD against the rules that Kalliope has beyond the schema."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache

from django.utils.translation import gettext as _
from lxml.etree import XPath

from cataloguing.description.levels import RANK, Level
from core.administration.isil import valid_isil
from core.vocabularies.actor_roles import CREATOR
from exports.formats.common import code_lists
from exports.formats.ead import kalliope_profile as profile
from exports.formats.ead.mapping import BODIES, ENCODINGS, IN_PHYSDESC, LINKS, NAMESPACE, OWN_FORM
from exports.formats.ead.values import LINK_TITLE, agency_codes, normal_of, repository_code
from exports.formats.xml import Node, local_name

_PREFIX = f"{{{NAMESPACE}}}"
_NAMESPACES = {"e": NAMESPACE}
_TITLES = XPath("e:did/e:unittitle", namespaces=_NAMESPACES)
_HOLDERS = XPath("e:did/e:repository/*", namespaces=_NAMESPACES)
_WITH_AN_ISIL = re.compile(r"[A-Z]{1,4}-\w")
_INDEX_HEADS = {
    **{place.tag: place.label for place in (*LINKS.values(), BODIES) if place.tag != "title"},
    "famname": LINKS["actors"].label,
}
_ACTORS = ("persname", "famname", "corpname")
_IS_LISTED: dict[str, Callable[[str], object]] = {
    "role": lambda role: role == profile.role_of(role),
    "langcode": code_lists.LANGUAGES.__contains__,
    "scriptcode": code_lists.SCRIPTS.__contains__,
    "countrycode": lambda code: agency_codes(f"{code}-1")["countrycode"] == code,
    "mainagencycode": repository_code,
    "repositorycode": repository_code,
}
"""Attributes, wherever they stand. The codes are those of the schema of 2008, which an installation need not have."""


def header_causes(header: Node) -> Iterator[str]:
    needed = ("@audience", "e:eadid/@countrycode", "e:eadid/@mainagencycode", ".//e:titleproper[normalize-space()]")
    for path in (*(f"@{name}[. = '{value}']" for name, value in ENCODINGS.items()), *needed):
        if not header.xpath(path, namespaces=_NAMESPACES):
            yield _("its header lacks %(part)s") % {"part": path.replace("e:", "")}
    yield from _attribute_causes(header.iter())


def place_causes(unit: Node) -> Iterator[str]:
    """For a record that stands in a finding aid."""
    above, rank = unit.getparent(), RANK.get(unit.get("level", ""), -1)
    if unit.tag == f"{_PREFIX}archdesc" or above is None:
        is_allowed = rank == RANK[Level.COLLECTION]
    else:
        is_allowed = rank >= RANK.get(above.get("level", ""), 0)
    if not is_allowed:
        yield _("its level is not allowed here")


def record_causes(unit: Node) -> list[str]:
    """What is wrong with an `archdesc` or `c` itself, whatever lies below it."""
    causes: list[str] = []
    single: list[str] = []  # each element that may not repeat, as often as it stands
    if not _WITH_AN_ISIL.match(unit.get("id", "")):
        causes.append(_("its identifier does not start with an ISIL"))
    if unit.get("audience") != "external":
        causes.append(_("it holds something internal"))
    for part in unit:
        if (tag := local_name(part)) != "c":
            causes += _part_causes(tag, part, single)
            causes += _attribute_causes([part] if tag == "dsc" else part.iter())
    if not any("".join(title.itertext()).strip() for title in _TITLES(unit)):
        causes.append(_("it has no title"))
    if not any(map(_is_holder, _HOLDERS(unit))):
        causes.append(_("it names no holding institution with an ISIL"))
    causes += [_("%(element)s may not repeat") % {"element": name} for name in single if single.count(name) > 1]
    return list(dict.fromkeys(causes))


def _attribute_causes(nodes: Iterable[Node]) -> Iterator[str]:
    for node in nodes:
        for name, value in node.items():
            if name in _IS_LISTED:
                if not _IS_LISTED[name](value):
                    yield _unlisted(f"{local_name(node)}/@{name}", value)
            elif name == "audience" and value == "internal":
                yield _("it holds something internal")
            elif name == "authfilenumber" and node.get("source") != "GND" and not _is_in_repository(node):
                yield _("it has a number that is not from the GND")
            elif name == "source" and value == "GND" and node.get("normal") is None and local_name(node) in _ACTORS:
                yield _unlisted(f"{local_name(node)}/@normal", "")


def _part_causes(tag: str, part: Node, single: list[str]) -> Iterator[str]:
    if tag == "did":
        yield from _did_causes(part, single)
    elif tag == "controlaccess":
        head = _head_of(part)
        single.append(f"controlaccess ({head})")
        yield from (_misplaced(name) for name in map(local_name, part) if _INDEX_HEADS.get(name, head) != head)
    elif tag in profile.HEADS:
        single.append(tag)
        if _head_of(part) not in profile.HEADS[tag]:
            yield _unlisted(f"{tag}/head", _head_of(part))
    elif tag in ("note", "index"):
        yield _misplaced(tag)
    elif tag == "dsc" and part.find(f"{_PREFIX}c01") is not None:
        yield _misplaced("c01")


def _did_causes(parent: Node, single: list[str]) -> Iterator[str]:
    """For the elements of a `did`, and of its `physdesc`."""
    for node in parent:
        tag, label = local_name(node), node.get("label", "")
        if tag in profile.ONCE:
            single.append(tag)
        elif tag in profile.ONCE_A_LABEL or (tag == "unitid" and label == profile.SHELFMARK):
            single.append(f"{tag} ({label})")
        if tag in profile.LABELS and label not in profile.LABELS[tag]:
            yield _unlisted(f"{tag}/@label", label)
        if tag == "physdesc":
            yield from _did_causes(node, single)
        elif label == IN_PHYSDESC["technique"].label and local_name(parent) == "physdesc":
            yield _misplaced(label)
        elif tag == "origination":
            roles = (name.get("role", "") for name in node)
            yield from (_unlisted("origination/*/@role", role) for role in roles if role != CREATOR)
        elif tag == "unitdate" and (normal := node.get("normal")) and not normal_of(normal):
            yield _unlisted("unitdate/@normal", normal)
        elif tag == "dao" and (title := node.get(LINK_TITLE, "")) != profile.link_title_of(title):
            yield _unlisted("dao/@xlink:title", title)
        elif tag == "physloc":
            yield _("it holds something internal")


def _unlisted(place: str, value: str) -> str:
    return _("Kalliope does not take “%(value)s” as %(place)s") % {"value": value[:80], "place": place}


def _misplaced(name: str) -> str:
    return _("%(element)s stands where Kalliope does not read it") % {"element": name}


def _head_of(note: Node) -> str:
    first = next(iter(note), None)
    return (first.text or "").strip() if first is not None and first.tag == f"{_PREFIX}head" else ""


def _is_holder(name: Node) -> bool:
    is_marked = name.get("role") == OWN_FORM["holder"].label and name.get("source") == "ISIL"
    return is_marked and _is_an_isil(name.get("authfilenumber", "")) and bool((name.text or "").strip())


@lru_cache(maxsize=256)
def _is_an_isil(text: str) -> bool:
    return bool(text) and valid_isil(text) == text


def _is_in_repository(name: Node) -> bool:
    above = name.getparent()
    return above is not None and local_name(above) == "repository"
