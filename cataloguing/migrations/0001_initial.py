import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import core.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("authority", "0001_initial"),
        ("core", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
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
                (
                    "collection",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.DO_NOTHING, related_name="+", to="cataloguing.unit"
                    ),
                ),
                (
                    "institution",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="units",
                        to="core.institution",
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="children",
                        to="cataloguing.unit",
                    ),
                ),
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
                (
                    "institution",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="accessions",
                        to="core.institution",
                        verbose_name="Institution",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="AccessionLink",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("collection_pk", models.BigIntegerField(db_index=True, null=True)),
                (
                    "accession",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="links", to="cataloguing.accession"
                    ),
                ),
                (
                    "record",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="authority.record"
                    ),
                ),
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
                (
                    "institution",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="contacts",
                        to="core.institution",
                        verbose_name="Institution",
                    ),
                ),
                (
                    "record",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="authority.record",
                        verbose_name="Authority record",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="accession",
            name="contact",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="accessions",
                to="cataloguing.contact",
                verbose_name="Handed over by",
            ),
        ),
        migrations.CreateModel(
            name="Posting",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("term", core.fields.KeyField()),
                ("block", models.IntegerField()),
                ("units", models.BinaryField(help_text="A Roaring bitmap in its portable format.")),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("term", "block"), name="one_posting_per_block")],
            },
        ),
        migrations.CreateModel(
            name="Rejection",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("record_pk", models.BigIntegerField(verbose_name="Authority record")),
                ("number", models.CharField(blank=True, max_length=20, verbose_name="GND number")),
                ("name", models.TextField(verbose_name="Name")),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("record_pk", "number"), name="one_rejection_per_pair")],
            },
        ),
        migrations.CreateModel(
            name="SearchEntry",
            fields=[
                (
                    "unit",
                    models.OneToOneField(
                        db_column="id",
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="cataloguing.unit",
                    ),
                ),
                ("first_day", models.IntegerField(help_text="Of its public dates.", null=True)),
                ("keys", models.TextField(help_text="Its terms other than words, a line each.")),
                (
                    "text",
                    models.TextField(help_text="A line for each statement: the field's letter, then its folded words."),
                ),
                ("internal_text", models.TextField()),
            ],
        ),
        migrations.CreateModel(
            name="Link",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("element", models.CharField(max_length=30)),
                ("role", models.CharField(blank=True, help_text="The role's key; see `core.roles`.", max_length=100)),
                ("is_internal", models.BooleanField()),
                (
                    "record",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="links",
                        to="authority.record",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="links", to="cataloguing.unit"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Enclosure",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("target", models.TextField(db_index=True)),
                ("is_internal", models.BooleanField()),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="enclosures", to="cataloguing.unit"
                    ),
                ),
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
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Pins",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("form", models.CharField(max_length=10)),
                ("elements", models.TextField(blank=True, help_text="Their names, with blanks between.")),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("user", "form"), name="pins_once_per_form")],
            },
        ),
        migrations.AddIndex(
            model_name="unit",
            index=models.Index(
                fields=["parent", "position", "id", "hidden_until", "staged_in"], name="units_by_parent"
            ),
        ),
        migrations.AddIndex(
            model_name="unit",
            index=models.Index(fields=["path"], name="units_by_path"),
        ),
        migrations.AddIndex(
            model_name="unit",
            index=models.Index(fields=["shelfmark_key"], name="units_by_shelfmark"),
        ),
        migrations.AddIndex(
            model_name="unit",
            index=models.Index(
                condition=models.Q(("own_closed_until__gt", 0)), fields=["own_closed_until"], name="closures"
            ),
        ),
        migrations.AddIndex(
            model_name="link",
            index=models.Index(fields=["record", "is_internal", "role", "unit"], name="links_by_record"),
        ),
        migrations.AddConstraint(
            model_name="unittemplate",
            constraint=models.UniqueConstraint(fields=("user", "name"), name="one_template_per_name"),
        ),
    ]
