from django.db import migrations, models

import core.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Accession",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=100, verbose_name="Accession number")),
                ("date", models.TextField(blank=True, verbose_name="Received on")),
                (
                    "mode",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("gift", "Gift"),
                            ("purchase", "Purchase"),
                            ("deposit", "Deposit"),
                            ("bequest", "Bequest"),
                            ("transfer", "Official transfer"),
                            ("exchange", "Barter"),
                        ],
                        max_length=10,
                        verbose_name="Mode of acquisition",
                    ),
                ),
                ("content", models.TextField(verbose_name="What was handed over")),
                ("extent", models.TextField(blank=True, verbose_name="Extent")),
                ("terms", models.TextField(blank=True, verbose_name="Agreed terms")),
                ("note", models.TextField(blank=True, verbose_name="Note")),
                ("collection_pks", core.fields.DocumentField(blank=True, default=list, verbose_name="Collections")),
                ("record_pks", core.fields.DocumentField(blank=True, default=list, verbose_name="Authority records")),
            ],
        ),
        migrations.CreateModel(
            name="AccessionLink",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("collection_pk", models.BigIntegerField(db_index=True, null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Contact",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.TextField(verbose_name="Name")),
                ("person", models.TextField(blank=True, verbose_name="Contact person")),
                ("address", models.TextField(blank=True, verbose_name="Postal address")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="E-mail address")),
                ("phone", models.TextField(blank=True, verbose_name="Telephone")),
                ("note", models.TextField(blank=True, verbose_name="Note")),
            ],
        ),
        migrations.CreateModel(
            name="Enclosure",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("target", models.TextField(db_index=True)),
                ("is_internal", models.BooleanField()),
            ],
        ),
        migrations.CreateModel(
            name="Link",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("element", models.CharField(max_length=30)),
                ("role", models.CharField(blank=True, help_text="The role's key; see `core.roles`.", max_length=100)),
                ("is_internal", models.BooleanField()),
            ],
        ),
        migrations.CreateModel(
            name="Pins",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("form", models.CharField(max_length=10)),
                ("elements", models.TextField(blank=True, help_text="Their names, with blanks between.")),
            ],
        ),
        migrations.CreateModel(
            name="Posting",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("term", core.fields.KeyField()),
                ("block", models.IntegerField()),
                ("units", models.BinaryField(help_text="A Roaring bitmap in its portable format.")),
            ],
        ),
        migrations.CreateModel(
            name="Rejection",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("record_pk", models.BigIntegerField(verbose_name="Authority record")),
                ("number", models.CharField(blank=True, max_length=20, verbose_name="GND number")),
                ("name", models.TextField(verbose_name="Name")),
            ],
        ),
        migrations.CreateModel(
            name="Unit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("identifier", core.fields.KeyField(unique=True)),
                (
                    "level",
                    models.CharField(
                        choices=[
                            ("collection", "Collection"),
                            ("fonds", "Sub-collection"),
                            ("class", "Heading"),
                            ("file", "File"),
                            ("item", "Item"),
                        ],
                        max_length=10,
                    ),
                ),
                ("position", models.BigIntegerField()),
                (
                    "audience",
                    models.CharField(choices=[("external", "public"), ("internal", "internal")], max_length=8),
                ),
                ("created", models.CharField(max_length=10)),
                ("version", models.IntegerField(default=1)),
                ("changed_at", models.DateTimeField()),
                (
                    "staged_in",
                    models.BigIntegerField(default=0, help_text="The change set, if one wrote it in batches."),
                ),
                (
                    "path",
                    core.fields.KeyField(
                        help_text="The keys of its ancestors and its own, in hexadecimal, each followed by a slash."
                    ),
                ),
                (
                    "hidden_until",
                    models.IntegerField(help_text="The last day on which it is hidden from the public; 0 for none."),
                ),
                (
                    "closed_until",
                    models.IntegerField(help_text="The last day on which the papers are closed; 0 for none."),
                ),
                ("own_hidden_until", models.IntegerField()),
                ("own_closed_until", models.IntegerField()),
                ("title", models.TextField(blank=True)),
                ("shelfmark", models.TextField(blank=True)),
                ("shelfmark_key", core.fields.KeyField(blank=True)),
                ("date_text", models.TextField(blank=True)),
                ("first_day", models.IntegerField(null=True)),
                ("last_day", models.IntegerField(null=True)),
                (
                    "missing",
                    models.TextField(
                        blank=True, help_text="The names of the core elements that it lacks, with blanks between."
                    ),
                ),
                ("description", core.fields.DocumentField(default=dict)),
            ],
        ),
        migrations.CreateModel(
            name="ShelfmarkPattern",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("collection", models.BigIntegerField(unique=True, verbose_name="Collection")),
                ("pattern", models.TextField(verbose_name="Shelfmark pattern")),
            ],
        ),
        migrations.CreateModel(
            name="UnitTemplate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100)),
                (
                    "level",
                    models.CharField(
                        choices=[
                            ("collection", "Collection"),
                            ("fonds", "Sub-collection"),
                            ("class", "Heading"),
                            ("file", "File"),
                            ("item", "Item"),
                        ],
                        max_length=10,
                    ),
                ),
                ("description", core.fields.DocumentField(default=dict)),
            ],
            options={
                "ordering": ["name"],
            },
        ),
    ]
