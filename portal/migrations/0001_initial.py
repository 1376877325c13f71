import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import core.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ApiToken",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100)),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("last_used_on", models.DateField(null=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="api_tokens",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="OaiItem",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("identifier", core.fields.KeyField(unique=True)),
                ("unit_pk", models.BigIntegerField(db_index=True)),
                ("collection", core.fields.KeyField(help_text="The identifier of its collection.")),
                ("datestamp", models.BigIntegerField(help_text="Seconds since 1970.")),
                ("is_deleted", models.BooleanField()),
            ],
            options={
                "indexes": [
                    models.Index(fields=["datestamp", "id"], name="oai_items_by_date"),
                    models.Index(fields=["collection", "datestamp", "id"], name="oai_items_by_set"),
                ],
            },
        ),
    ]
