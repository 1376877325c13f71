import django.db.models.deletion
from django.db import migrations, models

import core.fields


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0004_jobs_by_name"),
    ]

    operations = [
        migrations.CreateModel(
            name="Backlog",
            fields=[
                ("projection", models.CharField(max_length=40, primary_key=True, serialize=False)),
                ("units", models.BinaryField(help_text="A Roaring bitmap in its portable format.")),
            ],
        ),
        migrations.CreateModel(
            name="FormerStamps",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("step", models.IntegerField()),
                ("stamps", core.fields.DocumentField(help_text="By each object's key, the values by column.")),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="former_stamps", to="core.changeset"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Hold",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=30)),
                ("keys", models.BinaryField(help_text="A Roaring bitmap in its portable format.")),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="holds", to="core.changeset"
                    ),
                ),
            ],
        ),
    ]
