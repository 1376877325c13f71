import django.db.models.deletion
from django.db import migrations, models

import core.fields


class Migration(migrations.Migration):
    dependencies = [
        ("authority", "0005_authors_of_works"),
        ("cataloguing", "0009_attachments"),
        ("core", "0007_stored_files"),
    ]

    operations = [
        migrations.CreateModel(
            name="GndProposal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "chosen",
                    core.fields.DocumentField(
                        blank=True,
                        default=dict,
                        help_text="By the key of each fact, its wording at the time.",
                        verbose_name="Facts taken over",
                    ),
                ),
                ("countries", core.fields.DocumentField(blank=True, default=list, verbose_name="Country")),
                ("occupations", core.fields.DocumentField(blank=True, default=list, verbose_name="Occupations")),
                ("biography", models.TextField(blank=True, verbose_name="Short description")),
                ("sources", core.fields.DocumentField(blank=True, default=list, verbose_name="Further sources")),
                (
                    "confirmation",
                    core.fields.DocumentField(
                        blank=True,
                        default=dict,
                        help_text="Who gave it (`by`, `user`), the day (`on`), its `matters`, and the `seal` of what it was given for.",
                        verbose_name="Confirmation",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("prepared", "prepared"),
                            ("sent", "sent"),
                            ("accepted", "accepted"),
                            ("declined", "declined"),
                        ],
                        default="prepared",
                        max_length=10,
                        verbose_name="State",
                    ),
                ),
                ("sent_on", models.DateField(blank=True, null=True, verbose_name="Sent on")),
                ("answered_on", models.DateField(blank=True, null=True, verbose_name="Answered on")),
                ("note", models.TextField(blank=True, verbose_name="Internal note")),
                (
                    "institution",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="gnd_proposals",
                        to="core.institution",
                        verbose_name="Institution",
                    ),
                ),
                (
                    "record",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="gnd_proposals",
                        to="authority.record",
                        verbose_name="Authority record",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="GndSighting",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("looked_at", models.DateTimeField()),
                (
                    "numbers",
                    core.fields.DocumentField(default=list, help_text="Of the entities that may be the new one."),
                ),
                (
                    "record",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="gnd_sighting", to="authority.record"
                    ),
                ),
            ],
        ),
    ]
