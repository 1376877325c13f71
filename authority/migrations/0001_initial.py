import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import core.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Dump",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.TextField()),
                ("size", models.IntegerField(default=0)),
                ("loaded_at", models.DateTimeField(auto_now_add=True)),
                ("is_complete", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="DuplicateSearch",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("records", models.IntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="Word",
            fields=[
                ("word", core.fields.KeyField(primary_key=True, serialize=False)),
            ],
        ),
        migrations.CreateModel(
            name="Distinction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first", models.BigIntegerField(verbose_name="Authority record")),
                ("second", models.BigIntegerField(verbose_name="Not the same as")),
                ("names", models.TextField(verbose_name="Names")),
            ],
            options={
                "ordering": ["-pk"],
                "constraints": [models.UniqueConstraint(fields=("first", "second"), name="one_distinction_per_pair")],
            },
        ),
        migrations.CreateModel(
            name="DumpEntry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", core.fields.KeyField(db_index=True)),
                ("kinds", models.TextField(help_text="With blanks between.")),
                (
                    "start",
                    core.fields.KeyField(db_index=True, help_text="The first folded letters of the preferred name."),
                ),
                ("folded", core.fields.KeyField(help_text="The folded words of all names, each after a space.")),
                ("description", core.fields.DocumentField()),
                (
                    "dump",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.DO_NOTHING, related_name="entries", to="authority.dump"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Record",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("identifier", models.TextField(unique=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("person", "Person"),
                            ("family", "Family"),
                            ("body", "Corporate body"),
                            ("place", "Place"),
                            ("subject", "Subject"),
                            ("genre", "Genre or resource type"),
                            ("event", "Event"),
                            ("work", "Work"),
                            ("function", "Function"),
                            ("object", "Object"),
                        ],
                        max_length=10,
                    ),
                ),
                ("description", core.fields.DocumentField(default=dict, help_text="What was written here.")),
                ("gnd_id", models.CharField(max_length=20, null=True, unique=True)),
                (
                    "from_gnd",
                    core.fields.DocumentField(
                        default=dict, help_text="What the GND said, under the same element names."
                    ),
                ),
                ("is_linkable", models.BooleanField(default=True)),
                ("is_publishable", models.BooleanField(default=True)),
                ("is_controlled", models.BooleanField(default=False)),
                (
                    "is_incidental",
                    models.BooleanField(
                        default=False,
                        help_text="Made in passing, for a link. It is public only while a public unit links to it.",
                    ),
                ),
                ("created", models.CharField(max_length=10)),
                ("name", models.TextField()),
                ("name_key", core.fields.KeyField()),
                ("dates", models.TextField(blank=True, help_text="The years that follow the name, such as 1877-1959.")),
                ("first_day", models.IntegerField(null=True)),
                ("last_day", models.IntegerField(null=True)),
                ("version", models.IntegerField(default=1)),
                ("changed_at", models.DateTimeField()),
                (
                    "institution",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="records",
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
                        to="authority.record",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="RecentPick",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("picked_at", models.DateTimeField()),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "record",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="authority.record"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="OtherIdentifier",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", core.fields.KeyField(db_index=True)),
                (
                    "record",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="authority.record"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="NameWord",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=10)),
                ("word", core.fields.KeyField()),
                ("is_internal", models.BooleanField()),
                (
                    "record",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="authority.record"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Name",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=10)),
                ("dates", models.TextField()),
                ("text", models.TextField()),
                ("key", core.fields.KeyField(help_text="Its place in the alphabet.")),
                ("start", core.fields.KeyField(help_text="Its first folded letters.")),
                ("folded", core.fields.KeyField(help_text="Its folded words, each after a space.")),
                ("is_preferred", models.BooleanField()),
                ("is_internal", models.BooleanField()),
                (
                    "record",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="names", to="authority.record"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="LikelyDuplicate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("score", models.IntegerField()),
                ("reasons", models.TextField(help_text="Values of `Reason`, with blanks between.")),
                (
                    "first",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="authority.record",
                    ),
                ),
                (
                    "second",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="authority.record",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Comparison",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=20)),
                ("compared_at", models.DateTimeField()),
                (
                    "problem",
                    models.CharField(
                        blank=True, help_text="A value of `authority.gnd.refresh.Finding`.", max_length=20
                    ),
                ),
                (
                    "successor",
                    models.CharField(
                        blank=True, help_text="The present number, if another record has it.", max_length=20
                    ),
                ),
                (
                    "record",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="gnd_comparison",
                        to="authority.record",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="RecordText",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("element", models.CharField(max_length=30)),
                ("folded", core.fields.KeyField()),
                (
                    "record",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="authority.record"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Redirect",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("former_pk", models.BigIntegerField(unique=True)),
                ("former_identifier", models.TextField(blank=True, db_index=True)),
                ("former_gnd_id", models.CharField(blank=True, db_index=True, max_length=20)),
                (
                    "record",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="redirects", to="authority.record"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Relation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("target_name", models.TextField(blank=True, verbose_name="Name")),
                (
                    "target_url",
                    models.TextField(
                        blank=True, help_text="Or the identifier by which a file names it.", verbose_name="Address"
                    ),
                ),
                ("role", models.TextField(help_text="A code of the vocabulary `relation_roles`.", verbose_name="Role")),
                ("is_inverse", models.BooleanField(default=False, verbose_name="Reverse role")),
                ("note", models.TextField(blank=True, verbose_name="Note")),
                ("dates", models.TextField(blank=True, verbose_name="Dates")),
                ("origin", core.fields.DocumentField(blank=True, default=dict, verbose_name="Kept from an import")),
                (
                    "source",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="relations",
                        to="authority.record",
                        verbose_name="Authority record",
                    ),
                ),
                (
                    "target",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="inverse_relations",
                        to="authority.record",
                        verbose_name="Related to",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="DumpWord",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("word", core.fields.KeyField()),
                ("number", core.fields.KeyField()),
                (
                    "dump",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.DO_NOTHING, related_name="+", to="authority.dump"
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["word", "number"], name="dump_words")],
            },
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(fields=["name_key"], name="records_by_name"),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(fields=["kind", "name_key"], name="records_by_kind"),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(fields=["parent", "kind", "name_key"], name="records_by_parent"),
        ),
        migrations.AddConstraint(
            model_name="recentpick",
            constraint=models.UniqueConstraint(fields=("user", "record"), name="one_pick_per_record"),
        ),
        migrations.AddIndex(
            model_name="nameword",
            index=models.Index(fields=["word", "kind", "record", "is_internal"], name="name_words"),
        ),
        migrations.AddIndex(
            model_name="name",
            index=models.Index(fields=["key", "record"], name="names_by_key"),
        ),
        migrations.AddIndex(
            model_name="name",
            index=models.Index(fields=["start", "record", "kind"], name="names_by_start"),
        ),
        migrations.AddIndex(
            model_name="likelyduplicate",
            index=models.Index(fields=["-score", "id"], name="duplicates_by_score"),
        ),
    ]
