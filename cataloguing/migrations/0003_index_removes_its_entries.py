"""The search index deletes the entry of a removed unit itself. No table changes."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("cataloguing", "0002_built_titles_and_public_changes")]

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
    ]
