"""Writes a unit's `did`: shelfmarks, title, dates, contents, creators, physical description, language and notes."""

from collections.abc import Iterable, Sequence

from cataloguing.visibility.reading import UnitInContext
from core.elements.declaration import Statement
from core.text.prose import TextRun
from core.vocabularies.actor_roles import CREATORS, SUBJECTS, keys_of, role_key
from exports.formats.common import code_lists, wording
from exports.formats.common.paragraphs import paragraphs
from exports.formats.ead.kalliope_profile import is_of_origin
from exports.formats.ead.mapping import IN_DID
from exports.formats.ead.values import gnd_attributes, normal_of
from exports.formats.xml import Node, add, add_text

STAND_IN = "Identifikator"
"""The type of the `unitid` that a file gets for want of a shelfmark."""
FORM_DETAILS = (
    *("writing_substance", "binding", "illustrations", "technique", "condition", "restoration"),
    *("physical_details", "stage"),
)
_FORMER_OWNERS = keys_of("Vorbesitzer", "Vorprovenienz")
_NO_AUTHORS = SUBJECTS | keys_of(
    *("Adressat", "Korrespondenzpartner", "Widmungsempfänger", "Besitzer", "Eigentümer", "Depositar"),
    *("Rechteinhaber", "Bauherr"),
)


def add_did(c: Node, unit: UnitInContext, level: str) -> None:
    did = add(c, "did")
    _shelfmarks(did, unit, level)
    kind = unit.get("title")[0].get("kind") if unit.get("title") else None
    add(did, "unittitle", wording.title_of(unit), {"type": kind} if kind else None)
    for date in unit_dates(unit):
        normal = normal_of(date.get("normal", ""))
        add(did, "unitdate", date_with_kind(date), {"normal": normal} if normal else None)
    _abstracts(did, unit, level)
    _originations(did, unit)
    _physical_description(did, unit)
    _languages(did, unit)
    for note in unit.get("notes"):
        add_paragraphs(add(did, "note"), note["text"], note.get("heading"))


def unit_dates(unit: UnitInContext) -> Sequence[Statement]:
    """`unitdate` has no kind, so a date of receipt stands there only if the unit would otherwise be undated."""
    return [date for date in unit.get("dates") if is_of_origin(date.get("kind", ""))] or unit.get("dates")


def date_with_kind(date: Statement) -> str:
    kind = date.get("kind", "")
    return wording.date_of(date) if is_of_origin(kind) else f"{kind}: {wording.date_of(date)}"


def add_paragraphs(parent: Node, html: str, lead: str | None = None) -> None:
    if lead:
        add(parent, "p", lead)
    for runs in paragraphs(html):
        _add_runs(add(parent, "p"), runs)


def _add_runs(node: Node, runs: Iterable[TextRun]) -> None:
    """The profile knows line breaks and one kind of emphasis. An empty text keeps the serialiser from indenting."""
    node.text = node.text or ""
    for run in runs:
        holder = add(node, "emph") if run.emphasis or run.strong else node
        for number, line in enumerate(run.text.split("\n")):
            if number:
                add(holder, "lb")
            add_text(holder, line)


def _shelfmarks(did: Node, unit: UnitInContext, level: str) -> None:
    """A collection takes just one; its others go to `odd`."""
    if shelfmark := unit.shelfmark:
        add(did, "unitid", shelfmark)
    if level == "collection":
        return
    for notation in unit.get("notation") if level == "class" else ():
        add(did, "unitid", notation["text"], {"type": IN_DID["notation"].label})
    for other in (*unit.get("shelfmark")[1:], *unit.get("identifiers")):
        add(did, "unitid", other["text"], {"type": other.get("kind", "weitere Signaturen")})
    if level == "file" and not shelfmark and not unit.get("identifiers"):
        add(did, "unitid", unit.identifier, {"type": STAND_IN})


def _abstracts(did: Node, unit: UnitInContext, level: str) -> None:
    for contents in unit.get("contents") if level != "collection" else ():
        runs = [TextRun(contents["heading"] + "\n")] if "heading" in contents else []
        for paragraph in paragraphs(contents["text"]):
            runs += (*paragraph, TextRun("\n"))
        _add_runs(add(did, "abstract", None, {"type": "Enthält"}), runs[:-1])
    for note in unit.get("enclosure_notes"):
        add(did, "abstract", note["text"], {"type": "Darin"})
    for reference in unit.encloses:
        add(did, "abstract", reference.title, {"type": "Darin"})


def _originations(did: Node, unit: UnitInContext) -> None:
    for heading, link in unit.links("actors"):
        for role in link.get("roles", ()):
            if (key := role_key(role)) in _NO_AUTHORS:
                continue
            label = None if key in CREATORS else {"label": "pre" if key in _FORMER_OWNERS else role}
            name = wording.remarked(str(heading), link)
            add(add(did, "origination", None, label), "name", name, gnd_attributes(heading.gnd_id))


def _physical_description(did: Node, unit: UnitInContext) -> None:
    physdesc = add(did, "physdesc")
    for heading, _link in wording.named_links(unit, "resource_types"):
        normal = code_lists.RECORD_TYPES.get(heading.name.lower())
        add(physdesc, "genreform", heading.name, {"normal": normal} if normal else None)
    for name in ("extent", "dimensions"):
        for measure in unit.get(name):
            add(physdesc, name, measure["text"])
    if not len(physdesc):
        did.remove(physdesc)
    for name in FORM_DETAILS:
        for detail in unit.get(name):
            add(did, "physdesc", f"{detail.get('kind') or wording.german_labels()[name]}: {detail['text']}")
    for material in unit.get("material"):
        add(did, "materialspec", material["text"])


def _languages(did: Node, unit: UnitInContext) -> None:
    languages, scripts = unit.get("languages"), unit.get("scripts")
    if not (languages or scripts):
        return
    material = add(did, "langmaterial")
    for language in languages:
        code = language.get("code", "")
        attributes = {"langcode": code} if code in code_lists.LANGUAGES else {}
        add(material, "language", wording.language_of(language), attributes)
    for script in scripts:
        code = script.get("code", "")
        add(material, "language", wording.script_of(script), {"scriptcode": code} if code in code_lists.SCRIPTS else {})
