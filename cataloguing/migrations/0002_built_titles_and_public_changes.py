"""Built titles get their mark, the search index follows the gate, and edits to hidden things are dated apart."""

from django.db import migrations, models

from core.db.projections import rebuild_afterwards


class Migration(migrations.Migration):
    dependencies = [("cataloguing", "0001_initial"), ("core", "0001_initial")]

    operations = [
        migrations.AlterField(
            model_name="searchentry",
            name="unit",
            field=models.OneToOneField(
                "cataloguing.unit",
                models.DO_NOTHING,
                db_column="id",
                primary_key=True,
                related_name="+",
                serialize=False,
            ),
        ),
        migrations.AlterField(
            model_name="link",
            name="role",
            field=models.CharField(blank=True, help_text="What `role_key` gives.", max_length=100),
        ),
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
