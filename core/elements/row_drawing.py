"""Writes the rows of an element's form. A description may have thousands, and a template takes five times as long.

Names and ids consist of declared names and checked keys. Every other text is escaped here.
"""

from collections.abc import Sequence
from functools import lru_cache
from html import escape

from django.template.loader import render_to_string
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from core.elements.controls import Control
from core.elements.declaration import INTERNAL, Element
from core.elements.rows import FormRow


def render_row(element: Element, prefix: str, row: FormRow, controls: Sequence[Control], *, is_abridged: bool) -> str:
    name = prefix + element.name
    lines = [
        '<div class="statement" data-abridged>' if is_abridged else '<div class="statement">',
        f'<input type="hidden" name="{name}.rows" value="{row.key}">',
    ]
    if element.read_only:
        kept = "".join(f"<span>{escape(str(control.value))}</span> " for control in controls if control.value)
        lines.append(f'<p class="statement-kept">{kept}</p>')
    else:
        lines += [
            '<div class="statement-parts">',
            *(_part(element, control, is_abridged) for control in controls),
            _internal(element, f"{name}.{row.key}.internal", INTERNAL in row.fields, is_abridged),
            *(f'<p class="part-problem" id="{c.id}-problem">{escape(c.problem)}</p>' for c in controls if c.problem),
            "</div>",
        ]
    if not is_abridged:
        lines.append(_buttons(element.repeatable, element.read_only, get_language()))
    return "\n".join([*lines, "</div>\n"])


@lru_cache(maxsize=32)
def _buttons(is_repeatable: bool, is_read_only: bool, _language: str) -> str:
    context = {"is_repeatable": is_repeatable, "is_read_only": is_read_only}
    return render_to_string("core/elements/_row_buttons.html", context)


def _internal(element: Element, name: str, is_internal: bool, is_abridged: bool) -> str:
    if element.private:
        return f'<input type="hidden" name="{name}" value="1">' if is_internal else ""
    if not is_internal and (is_abridged or not element.has_internal):
        return ""
    classes = "part part-internal" if is_internal else "part part-internal is-folded"
    label = escape(_("internal"))
    return f'<label class="{classes}">{_checkbox(name, is_internal)} {label}</label>'


def _checkbox(name: str, is_checked: bool) -> str:
    return f'<input type="checkbox" name="{name}" value="1"{" checked" if is_checked else ""}>'


def _part(element: Element, control: Control, is_abridged: bool) -> str:
    match control.kind:
        case "record":
            content = _record_picker(element, control, is_abridged)
        case "unit":
            content = _unit_picker(control)
        case "flag":
            content = f"<label>{_checkbox(control.name, bool(control.value))} {escape(control.label)}</label>"
        case "prose":
            content = _prose(control)
        case _:
            label = f'<label for="{control.id}">{escape(control.label)}</label>' if control.is_labelled else ""
            content = label + _field(control)
    return f'<div class="{control.classes()}" data-part="{control.part.name}">\n{content}\n</div>'


def _field(control: Control) -> str:
    attributes = control.attributes()
    match control.kind:
        case "terms":
            chips = "".join(_chip(control.name, *term) for term in control.shown)
            return f'<div class="term-chips" data-chips>{chips}<input type="text" {attributes}></div>'
        case "long":
            return f'<textarea rows="1" {attributes}>{escape(control.value)}</textarea>'
        case "choice":
            options = "".join(_option(value, str(label), control.value) for value, label in control.shown)
            return f'<select {attributes}><option value=""></option>{options}</select>'
        case "date":
            state, message, normal = map(escape, control.reading)
            reading = f'<output class="date-reading" data-state="{state}" data-normal="{normal}">{message}</output>'
            return f'<input type="text" {attributes} value="{escape(control.value)}">{reading}'
        case _:
            return f'<input type="text" {attributes} value="{escape(control.value)}">'


def _option(value: str, label: str, chosen: str) -> str:
    return f'<option value="{escape(value)}"{" selected" if value == chosen else ""}>{escape(label)}</option>'


def _prose(control: Control) -> str:
    """What is shown has been sanitised."""
    named = f'aria-label="{escape(control.label)}" aria-describedby="{control.described_by()}"'
    return (
        f'<input type="hidden" name="{control.name}" value="{escape(control.value)}">'
        f'<div class="prose-field" contenteditable="true" role="textbox" aria-multiline="true" {named} data-prose>'
        f"{control.shown}</div>"
    )


def _chip(name: str, text: str, shown: str, is_own: bool) -> str:
    return render_to_string("core/elements/_chip.html", {"name": name, "text": text, "shown": shown, "is_own": is_own})


def _record_picker(element: Element, control: Control, is_abridged: bool) -> str:
    context = {
        "name": control.name,
        "id": control.id,
        "label": control.label,
        "kinds": ",".join(element.record_kinds),
        "heading": control.shown,
        "value": control.value,
        "placeholder": control.placeholder,
        "invalid": control.problem,
        "describedby": control.described_by(),
        "is_abridged": is_abridged,
    }
    return render_to_string("authority/picker/_picker.html", context)


def _unit_picker(control: Control) -> str:
    named = {"name": control.name, "id": control.id, "label": control.label}
    chosen = {"identifier": control.value, "unit": control.shown}
    return render_to_string("core/elements/_unit_picker.html", named | chosen)
