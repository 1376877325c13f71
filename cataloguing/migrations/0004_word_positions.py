"""The search index gets the positions of words."""

from django.db import migrations, models

from core.db.projections import rebuild_afterwards


class Migration(migrations.Migration):
    dependencies = [("cataloguing", "0003_shortened_years")]

    operations = [
        migrations.AddField(
            model_name="posting",
            name="spots",
            field=models.BinaryField(help_text="Another, of where a word stands in them.", null=True),
        ),
        rebuild_afterwards("search"),
    ]
