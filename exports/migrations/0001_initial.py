import django.db.models.deletion
from django.db import migrations, models

import core.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="ImportedName",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("record", models.BigIntegerField(help_text="It may since have been merged or deleted.")),
            ],
        ),
        migrations.CreateModel(
            name="ImportedFindingAid",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "collection_pk",
                    models.BigIntegerField(db_index=True, help_text="No foreign key: it outlasts a stay in the trash."),
                ),
                ("top_id", models.TextField(blank=True)),
                ("eadid", models.TextField(blank=True)),
                ("title", models.TextField(blank=True)),
                ("shelfmark", models.TextField(blank=True)),
                (
                    "is_placeholder",
                    models.BooleanField(default=False, help_text="Made by a Tektonik, for a Findbuch to fill."),
                ),
                (
                    "names",
                    core.fields.DocumentField(default=dict, help_text="The record of each name without a number."),
                ),
                (
                    "units",
                    core.fields.DocumentField(
                        default=dict, help_text="Checksums of what the file said of each unit; see `baseline`."
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="core.changeset"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ImportedTable",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(db_index=True, max_length=64)),
                ("into", models.BigIntegerField(help_text="The unit, which may since have been deleted.")),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="core.changeset"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Delivery",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("target", models.CharField(max_length=40)),
                (
                    "collection",
                    models.BigIntegerField(help_text="Its key: the delivery outlasts a stay in the trash.", null=True),
                ),
                ("title", models.TextField(blank=True)),
                ("made_at", models.DateTimeField(auto_now_add=True)),
                ("maker", models.TextField(blank=True)),
                ("file_name", models.TextField()),
                ("size", models.BigIntegerField()),
                ("checksum", models.CharField(help_text="SHA-256", max_length=64)),
                ("unit_count", models.IntegerField()),
                (
                    "manifest",
                    core.fields.DocumentField(
                        default=dict, help_text="What it held; see `exports.deliveries.changes`."
                    ),
                ),
                (
                    "institution",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="deliveries",
                        to="core.institution",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "indexes": [models.Index(fields=["collection", "target"], name="deliveries_by_collection")],
            },
        ),
        migrations.CreateModel(
            name="SavedMapping",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100)),
                ("targets", core.fields.DocumentField(default=dict, help_text="By the folded name of the column.")),
                (
                    "institution",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="core.institution"
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
                "constraints": [models.UniqueConstraint(fields=("institution", "name"), name="one_mapping_a_name")],
            },
        ),
    ]
