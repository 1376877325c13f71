"""Links into a unit's form."""

from django import template

from cataloguing.editor.forms import UnitForm

register = template.Library()


@register.filter
def field_for(form: object, element: str) -> str:
    """Those who may only read have no form."""
    return form.field_for(element) if isinstance(form, UnitForm) else element
