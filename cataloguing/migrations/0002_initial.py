import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("authority", "0002_initial"),
        ("cataloguing", "0001_initial"),
        ("core", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="accession",
            name="institution",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="accessions",
                to="core.institution",
                verbose_name="Institution",
            ),
        ),
        migrations.AddField(
            model_name="accessionlink",
            name="accession",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="links", to="cataloguing.accession"
            ),
        ),
        migrations.AddField(
            model_name="accessionlink",
            name="record",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="authority.record"
            ),
        ),
        migrations.AddField(
            model_name="contact",
            name="institution",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="contacts",
                to="core.institution",
                verbose_name="Institution",
            ),
        ),
        migrations.AddField(
            model_name="contact",
            name="record",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="authority.record",
                verbose_name="Authority record",
            ),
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
        migrations.AddField(
            model_name="link",
            name="record",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="links", to="authority.record"
            ),
        ),
        migrations.AddField(
            model_name="pins",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddConstraint(
            model_name="posting",
            constraint=models.UniqueConstraint(fields=("term", "block"), name="one_posting_per_block"),
        ),
        migrations.AddConstraint(
            model_name="rejection",
            constraint=models.UniqueConstraint(fields=("record_pk", "number"), name="one_rejection_per_pair"),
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
        migrations.AddField(
            model_name="unit",
            name="collection",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.DO_NOTHING, related_name="+", to="cataloguing.unit"
            ),
        ),
        migrations.AddField(
            model_name="unit",
            name="institution",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="units", to="core.institution"
            ),
        ),
        migrations.AddField(
            model_name="unit",
            name="parent",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="children",
                to="cataloguing.unit",
            ),
        ),
        migrations.AddField(
            model_name="link",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="links", to="cataloguing.unit"
            ),
        ),
        migrations.AddField(
            model_name="enclosure",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="enclosures", to="cataloguing.unit"
            ),
        ),
        migrations.AddField(
            model_name="unittemplate",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddConstraint(
            model_name="pins",
            constraint=models.UniqueConstraint(fields=("user", "form"), name="pins_once_per_form"),
        ),
        migrations.AddIndex(
            model_name="unit",
            index=models.Index(fields=["parent", "position"], name="units_by_parent"),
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
