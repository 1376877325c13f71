"""What others may do with a file: the marks and licences of Creative Commons, and those of RightsStatements.org."""

import re
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

_LICENCE = re.compile(r"https?://creativecommons\.org/(licenses|publicdomain)/([a-z-]+)/([0-9.]+)(?:/([a-z]{2})\b)?")
_STATEMENT = re.compile(r"https?://(?:www\.)?rightsstatements\.org/(?:vocab|page)/([A-Za-z-]+)/1\.0\b")


@dataclass(frozen=True)
class RightsStatement:
    url: str
    name: StrOrPromise

    @property
    def label(self) -> str:
        return str(self.name)

    @property
    def uri(self) -> str:
        """The name by which programs know it, with `http` as IIIF demands. Nothing for a statement of anyone else."""
        if found := _LICENCE.match(self.url):
            return f"http://creativecommons.org/{'/'.join(filter(None, found.groups()))}/"
        return _standard(found[1]) if (found := _STATEMENT.match(self.url)) else ""


def licence_name(url: str) -> str:
    """`CC BY 4.0` for its address; any other address stands for itself."""
    if not (match := _LICENCE.match(url)):
        return url
    name = {"zero": "CC0", "mark": "Public Domain Mark"}.get(match[2], f"CC {match[2].upper()}")
    return " ".join(filter(None, (name, match[3], (match[4] or "").upper())))


def _commons(path: str) -> RightsStatement:
    url = f"https://creativecommons.org/{path}/"
    return RightsStatement(url, licence_name(url))


def _standard(code: str) -> str:
    return f"http://rightsstatements.org/vocab/{code}/1.0/"


PUBLIC_DOMAIN = _commons("publicdomain/mark/1.0")
IN_COPYRIGHT = RightsStatement(_standard("InC"), _("In copyright"))
UNDETERMINED = RightsStatement(_standard("UND"), _("Copyright undetermined"))
NOT_EVALUATED = RightsStatement(_standard("CNE"), _("Copyright not evaluated"))

FREE = (
    PUBLIC_DOMAIN,
    RightsStatement(_standard("NKC"), _("No known copyright")),
    RightsStatement(_standard("NoC-NC"), _("No copyright: non-commercial use only")),
    RightsStatement(_standard("NoC-CR"), _("No copyright: contractual restrictions")),
    RightsStatement(_standard("NoC-OKLR"), _("No copyright: other legal restrictions")),
)
LICENSED = (
    _commons("publicdomain/zero/1.0"),
    *(_commons(f"licenses/{terms}/4.0") for terms in ("by", "by-sa", "by-nd", "by-nc", "by-nc-sa", "by-nc-nd")),
)
PROTECTED = (
    IN_COPYRIGHT,
    RightsStatement(_standard("InC-EDU"), _("In copyright: educational use permitted")),
    RightsStatement(_standard("InC-NC"), _("In copyright: non-commercial use permitted")),
    RightsStatement(_standard("InC-OW-EU"), _("In copyright: EU orphan work")),
    RightsStatement(_standard("InC-RUU"), _("In copyright: rights holder unknown or not found")),
)
GROUPS = (
    (_("Free of copyright"), FREE),
    (_("Licensed by the rights holder"), LICENSED),
    (_("Protected by copyright"), PROTECTED),
    (_("Not known"), (UNDETERMINED, NOT_EVALUATED)),
)
STATEMENTS = {statement.uri: statement for _group, statements in GROUPS for statement in statements}


def statement_at(url: str) -> RightsStatement:
    """The listed statement, however its address is spelt, or else one that is named after the address."""
    given = RightsStatement(url, licence_name(url))
    return STATEMENTS.get(given.uri, given)


def statement_choices() -> list[tuple[StrOrPromise, list[tuple[str, StrOrPromise]]]]:
    """For a form's field, in groups."""
    return [(group, [(statement.url, statement.name) for statement in statements]) for group, statements in GROUPS]
