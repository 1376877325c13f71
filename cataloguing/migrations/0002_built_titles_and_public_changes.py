"""Built titles get their mark, the search index follows the gate, and edits to hidden things are dated apart."""

from django.db import migrations, models

from core.db.projections import rebuild_afterwards


class Migration(migrations.Migration):
    dependencies = [("cataloguing", "0001_initial"), ("core", "0001_initial")]

    operations = [
        migrations.AddField(
            "unit",
            "public_changed_at",
            models.DateTimeField(
                null=True, help_text="The last edit that the public can see, if others came after it."
            ),
        ),
        rebuild_afterwards("search"),
        rebuild_afterwards("built titles"),
    ]
