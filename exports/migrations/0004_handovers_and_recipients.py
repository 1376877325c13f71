"""The recipients of each institution, what became of each delivery, and the counts of changes since."""

import django.db.models.deletion
from django.db import migrations, models

import core.fields


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0005_long_writes"),
        ("exports", "0003_packed_manifests"),
    ]

    operations = [
        migrations.CreateModel(
            name="ChangeCount",
            fields=[
                (
                    "delivery",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="change_count",
                        serialize=False,
                        to="exports.delivery",
                    ),
                ),
                (
                    "revision",
                    models.BigIntegerField(
                        help_text="The collection's at the time; none amid a long write.", null=True
                    ),
                ),
                (
                    "valid_through",
                    models.IntegerField(help_text="The day on which the next closure period ends, as YYYYMMDD."),
                ),
                ("settings", models.CharField(help_text="The fingerprint in the delivery's manifest.", max_length=16)),
                ("added", models.IntegerField(default=0)),
                ("changed", models.IntegerField(default=0)),
                ("withdrawn", models.IntegerField(default=0)),
                ("is_reordered", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="CollectionRevision",
            fields=[
                ("collection", models.BigIntegerField(primary_key=True, serialize=False)),
                ("number", models.BigIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="Handover",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sent_on", models.DateField(null=True, verbose_name="Sent on")),
                ("accepted_on", models.DateField(null=True, verbose_name="Accepted on")),
                ("note", models.TextField(blank=True, verbose_name="Note on the delivery")),
                (
                    "delivery",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="handover",
                        to="exports.delivery",
                        verbose_name="Delivery",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="RecipientChoice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("names", core.fields.DocumentField(blank=True, default=list, verbose_name="Recipients")),
                (
                    "institution",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="core.institution",
                        verbose_name="Institution",
                    ),
                ),
            ],
        ),
    ]
