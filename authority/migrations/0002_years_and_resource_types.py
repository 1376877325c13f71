"""Headings lose years of activity and gain fuller dates, and three resource types get their GND numbers."""

from typing import Any

from django.db import migrations

from core.db.projections import rebuild_afterwards

NUMBERS = {"Fotografie": "4045895-7", "Zeichnung": "4127900-1", "Plakat": "4046198-1"}


def number_resource_types(apps: Any, _editor: Any) -> None:
    """Not where the type has a record without that number, which would get a twin with it."""
    terms = apps.get_model("core", "Term").objects.filter(vocabulary="resource_types")
    genres = apps.get_model("authority", "Record").objects.filter(kind="genre")
    for label, number in NUMBERS.items():
        if not (genres.filter(name=label).exclude(gnd_id=number).exists() or terms.filter(code=number).exists()):
            terms.filter(label=label, code="").update(code=number)


class Migration(migrations.Migration):
    dependencies = [("authority", "0001_initial"), ("core", "0001_initial")]

    operations = [migrations.RunPython(number_resource_types), rebuild_afterwards("years")]
