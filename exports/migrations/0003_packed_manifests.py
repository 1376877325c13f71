"""The list of a delivery's units is stored compressed."""

import gzip
from typing import Any

import orjson
from django.db import migrations, models


def pack(apps: Any, editor: Any) -> None:
    deliveries = apps.get_model("exports", "Delivery").objects
    for pk in list(deliveries.values_list("pk", flat=True)):
        manifest = deliveries.get(pk=pk).manifest
        deliveries.filter(pk=pk).update(packed_manifest=gzip.compress(orjson.dumps(manifest)))
    editor.connection.check_constraints(["exports_delivery"])  # PostgreSQL alters no table while checks of it wait


class Migration(migrations.Migration):
    dependencies = [("exports", "0002_remember_table_rows")]

    operations = [
        migrations.AddField(
            model_name="delivery",
            name="packed_manifest",
            field=models.BinaryField(default=b"", help_text="JSON, compressed with gzip."),
            preserve_default=False,
        ),
        migrations.RunPython(pack),
        migrations.RemoveField(model_name="delivery", name="manifest"),
    ]
