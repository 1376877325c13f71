"""Reads languages and scripts from `langmaterial`."""

import re
from functools import lru_cache

from core.elements.declaration import ORIGIN, Statement
from core.vocabularies.languages import language_code, language_name, script_code, script_name
from exports.formats.common.code_lists import LANGUAGES
from exports.formats.ead.reading import report
from exports.formats.ead.reading.nodes import LABELS, has_loose_words
from exports.formats.ead.reading.partial import PartialUnit
from exports.formats.ead.reading.text import Text, lines_of, plain_text
from exports.formats.ead.values import extras_of, token
from exports.formats.xml import Node, attribute, is_internal, local_name


def read_languages(unit: PartialUnit, node: Node, internal: bool) -> None:
    """A sentence around the languages is kept whole, as a remark."""
    if not len(node):
        unit.drop_filler(node)
    unit.leave_out(node, *LABELS)
    has_more = has_loose_words(node)
    for inner in node:
        tag, hidden = local_name(inner), internal or is_internal(inner)
        if tag == "language":
            _read_language(unit, inner, hidden)
        elif tag == "script":
            _add_script(unit, attribute(inner, "scriptcode"), plain_text(inner), hidden)
        elif tag == "languageset":
            read_languages(unit, inner, hidden)
        else:
            has_more = True
    if has_more:
        for text in lines_of(node, internal):
            names = [] if len(node) or unit.context.is_ours else _LISTED.split(text.text.rstrip("."))
            if names and all(map(language_code, names)):
                for name in names:
                    unit.add_texts("languages", [text._replace(text=name)], code=language_code(name))
            else:
                if names:
                    unit.repaired(report.UNKNOWN_LANGUAGE, node, text.text)
                marks = [mark for mark in text.marks if not mark.path.endswith("/language")]
                unit.add_texts("languages", [text._replace(marks=marks)])


_LISTED = re.compile(r" ?[,;/] ?")


def _read_language(unit: PartialUnit, node: Node, internal: bool) -> None:
    given, script = attribute(node, "langcode").lower(), attribute(node, "scriptcode")
    if not len(node):
        unit.drop_filler(node)
    texts = lines_of(node, internal)
    if not given and len(texts) == 1 and (code := script_code(script)) and code == script_code(texts[0].text):
        # AtoM names a script in this way, and “Latin” is then no language.
        unit.add_texts("scripts", texts, origin={"as_language": True}, code=code)
        return
    for text in texts or [Text("", internal)]:
        code = _language(given or extras_of(node).get("code", ""), text.text)
        statement: Statement = {"text": text.text or language_name(code)}
        if code:
            statement["code"] = code
        if len(given) == 3 and (given != code or code not in LANGUAGES):
            statement[ORIGIN] = {"code": code, "langcode": token(given)}
        if doubt := "" if unit.context.is_ours else _doubt(given, text.text):
            unit.repaired(doubt, node, " ".join(filter(None, [text.text, given and f"({given})"])))
        if text.text or code:
            unit.add("languages", statement, text.is_internal)
    if script:
        _add_script(unit, script, "", internal)


@lru_cache(maxsize=1024)
def _language(given: str, text: str) -> str:
    if given:
        return language_code(given) or (given if re.fullmatch("[a-z]{3}", given) else language_code(text))
    return language_code(text)


@lru_cache(maxsize=1024)
def _doubt(given: str, text: str) -> str:
    by_code, by_name = language_code(given), language_code(text)
    if (given or text) and not (by_code if given else by_name):
        return report.UNKNOWN_LANGUAGE
    return report.LANGUAGE_CONFLICT if by_code and by_name and by_code != by_name else ""


def _add_script(unit: PartialUnit, given: str, text: str, internal: bool) -> None:
    code = script_code(given or text)
    if name := text or (script_name(code) if code else given):
        if not code and not unit.context.is_ours:
            unit.repaired(report.UNKNOWN_LANGUAGE, unit.node, name)
        unit.add_texts("scripts", [Text(name, internal)], code=code)
