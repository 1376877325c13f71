"""Fictional finding aids: short ones written by hand, and random ones drawn from the schema; and what came of them."""

import random

from lxml import etree

from cataloguing.models import Unit

ISIL = "DE-MUS-000001"
HOLDER = f'<repository><corpname source="ISIL" authfilenumber="{ISIL}">Musterarchiv</corpname></repository>'


def finding_aid(*components, did="", more="", id="nl1", title="Nachlass Muster", eadid=None, holder=HOLDER):
    return (
        '<ead xmlns="urn:isbn:1-931666-22-9" xmlns:xlink="http://www.w3.org/1999/xlink">\n'
        f"<eadheader><eadid>{eadid or id}</eadid></eadheader>\n"
        f'<archdesc level="collection" id="{id}"><did>{holder}<unittitle>{title}</unittitle>{did}</did>{more}<dsc>\n'
        + "\n".join(components)
        + "\n</dsc></archdesc></ead>"
    )


def c(id, title=None, *children, level="file", did="", more="", audience="external"):
    attributes = f'level="{level}" audience="{audience}"' + (f' id="{id}"' if id else "")
    return f"<c {attributes}><did><unittitle>{title or id}</unittitle>{did}</did>{more}{''.join(children)}</c>"


def terms(*elements):
    return f"<controlaccess>{''.join(elements)}</controlaccess>"


def unit(identifier):
    return Unit.objects.get(identifier=identifier)


def said(identifier, element):
    return [
        {part: v for part, v in s.items() if part != "origin"} for s in unit(identifier).description.get(element, [])
    ]


_XS = "{http://www.w3.org/2001/XMLSchema}"
_HREF = "{http://www.w3.org/1999/xlink}href"
_LINKS = {"dao", "daoloc", "extref", "extptr", "extrefloc", "extptrloc", "archref", "bibref"}
_VALUES = {
    "source": ["GND", "local", "lcsh"],
    "role": ["Verfasser", "aut", "Bestandsbildner", "Gärtner"],
    "langcode": ["ger", "deu", "zho", "sla"],
    "scriptcode": ["Latn", "Cyrl"],
    "label": ["Signatur", "Altsignatur", "Material", "Titel", "Etikett Zwei"],
    "level": ["series", "file", "item", "fonds", "class", "otherlevel"],
}
_ADDRESSES = [
    "https://example.org/{}",
    "bilder/{} 1.jpg",
    "ftp://example.org/{}",
    "file:///c:/{}%zz",
    "mailto:{}@example.org",
]


class Drawn:
    """An `archdesc` with any nesting that the schema allows. Each word is unique; internal ones start with Geheim."""

    def __init__(self, schema, seed):
        self.random, self.count = random.Random(seed), 0
        self.named = {(part.tag, part.get("name")): part for part in schema if part.get("name")}
        root = etree.fromstring(finding_aid())
        archdesc = root[1]
        self._fill(archdesc, self.named[_XS + "complexType", "archdesc"], 0, False)
        self.content = etree.tostring(root, encoding="utf-8")

    def _word(self, internal):
        self.count += 1
        return f"{'Geheim' if internal else 'Wort'}{self.count}x"

    def _choices(self, definition, tag):
        for part in definition:
            if part.tag == _XS + tag:
                yield part
            elif part.get("ref") and (named := self.named.get((part.tag, part.get("ref")))) is not None:
                yield from self._choices(named, tag)
            elif part.tag not in (_XS + "element", _XS + "attribute"):
                yield from self._choices(part, tag)

    def _fill(self, node, definition, depth, internal):
        name = etree.QName(node).localname
        allowed = {part.get("name") for part in self._choices(definition, "attribute")}
        if depth and "audience" in allowed and self.random.random() < 0.08:
            node.set("audience", "internal")
            internal = True
        if depth:
            self._attributes(node, name, allowed, internal)
        children = [part for part in self._choices(definition, "element") if part.get("type") not in (None, "thead")]
        is_unit, is_mixed = "level" in allowed, definition.get("mixed") == "true"
        count = 9 if is_unit or name == "did" else self.random.choice([0, 0, 1, 2] if is_mixed else [1, 2, 3])
        node.text = f"{self._word(internal)} " if is_mixed else None
        chosen = self.random.choices(children, k=count) if children and depth < 7 else []
        wanted = {"archdesc": ("did", "dsc", "dsc"), "dsc": ("c", "c")}.get(name, ("did",) if is_unit else ())
        chosen += [part for part in children for one in wanted if part.get("name") == one and depth < 4]
        for part in chosen:
            child = etree.SubElement(node, f"{{urn:isbn:1-931666-22-9}}{part.get('name')}")
            self._fill(child, self.named[_XS + "complexType", part.get("type")], depth + 1, internal)
            child.tail = f" {self._word(internal)} " if is_mixed and self.random.random() < 0.6 else None

    def _attributes(self, node, name, allowed, internal):
        for attribute in sorted(allowed & _VALUES.keys()):
            if self.random.random() < 0.5:
                node.set(attribute, self.random.choice(_VALUES[attribute]))
        if "authfilenumber" in allowed and self.random.random() < 0.5:
            node.set("authfilenumber", self.random.choice(["118540238", "4008240-4", str(self.count)]))
        if name == "unitdate":
            node.set("normal", self.random.choice(["1921", "19210403/1922-05", "1960/1931", "19210231"]))
        if name in _LINKS and self.random.random() < 0.7:
            node.set(_HREF, self.random.choice(_ADDRESSES).format(self._word(internal)))
