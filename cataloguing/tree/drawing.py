"""Draws the rows of the editor's tree. There may be thousands, and a template takes ten times as long for each."""

from collections.abc import Iterable
from functools import lru_cache
from html import escape

from django.template.defaultfilters import floatformat
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language, pgettext
from django.utils.translation import gettext as _

from cataloguing.materials.kinds import Material
from cataloguing.teamwork.drawing import render_marks
from cataloguing.tree.outline import Gap, TreeRow
from cataloguing.visibility.restrictions import Restriction
from core.templatetags.site import icon
from core.web.addresses import address_of

_LONGEST_TITLE = 300


def render_lines(lines: Iterable[TreeRow | Gap], current: int | None = None) -> SafeString:
    """`current` is the key of the unit that is open."""
    return mark_safe("\n".join(_gap(line) if isinstance(line, Gap) else _row(line, current) for line in lines))


def _gap(gap: Gap) -> str:
    place = f'aria-level="{gap.depth}" data-key="{gap.key}" data-start="{gap.start}" data-stop="{gap.stop}"'
    start = f'<div role="treeitem" class="tree-row tree-gap" tabindex="-1" aria-selected="false" {place}>'
    return f"{start} {_inside_of_gap(gap.size, get_language())}</div>"


@lru_cache(maxsize=1024)
def _inside_of_gap(size: int, _language: str) -> str:
    return render_to_string("cataloguing/tree/_gap.html", {"size": size})


def _row(row: TreeRow, current: int | None) -> str:
    unit = row.unit
    attributes = [
        f'role="treeitem" class="tree-row level-{escape(unit.level)}" id="tree-{unit.pk}" data-key="{unit.pk}"',
        'tabindex="0" aria-current="page" aria-selected="true"'
        if unit.pk == current
        else 'tabindex="-1" aria-selected="false"',
        f'aria-level="{row.depth}" aria-posinset="{row.number}" aria-setsize="{row.siblings}"',
    ]
    parts = ['<span class="tree-twisty"></span>', _link(row)]
    if row.material and row.material.icon:
        parts.insert(1, _symbol(row.material, get_language()))
    if years := row.years:
        parts.append(f'<span class="tree-date" title="{escape(unit.date_text)}">{years}</span>')
    if row.is_repeated:
        parts.append(format_html('<span class="badge danger">{}</span>', pgettext("shelfmark", "duplicate")))
    if row.restrictions:
        parts.append(_badges(tuple(row.restrictions), get_language()))
    if row.is_not_to_be_issued:
        parts.append(format_html('<span class="badge danger">{}</span>', pgettext("conservation", "not to be issued")))
    if any(row.work):
        parts.append(render_marks(row.work))
    if row.children:
        attributes.append(f'aria-expanded="{"true" if row.is_unfolded else "false"}"')
        parts.append(f'<span class="tree-count">({floatformat(row.children, "g")})</span>')
    return f"<div {' '.join(attributes)}> {' '.join(parts)} </div>"


def _link(row: TreeRow) -> str:
    unit = row.unit
    title, shelfmark, date = escape(unit.title[:_LONGEST_TITLE]), escape(unit.shelfmark), escape(unit.date_text)
    hint = (f"{shelfmark} " if shelfmark else "") + title + (f" ({date})" if date else "")
    mark = f'<span class="tree-mark"><bdi>{escape(row.mark)}</bdi></span> ' if shelfmark else ""
    name = title or escape(_("[untitled]"))
    address = escape(address_of("cataloguing:unit", unit.pk))
    content = f'{mark}<span class="tree-title">{name}</span>'
    return f'<a href="{address}" tabindex="-1" draggable="false" title="{hint}">{content}</a>'


@lru_cache(maxsize=64)
def _symbol(material: Material, _language: str) -> str:
    return format_html('<span class="tree-material" title="{}">{}</span>', material.label, icon(material.icon))


@lru_cache(maxsize=256)
def _badges(restrictions: tuple[Restriction, ...], _language: str) -> str:
    return render_to_string("cataloguing/_restrictions.html", {"restrictions": restrictions})
