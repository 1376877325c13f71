import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("authority", "0001_initial"),
        ("core", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="record",
            name="institution",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="records", to="core.institution"
            ),
        ),
        migrations.AddField(
            model_name="record",
            name="parent",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="children",
                to="authority.record",
            ),
        ),
        migrations.AddField(
            model_name="redirect",
            name="record",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="redirects", to="authority.record"
            ),
        ),
        migrations.AddField(
            model_name="relation",
            name="source",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="relations",
                to="authority.record",
                verbose_name="Authority record",
            ),
        ),
        migrations.AddField(
            model_name="relation",
            name="target",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="inverse_relations",
                to="authority.record",
                verbose_name="Related to",
            ),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(fields=["name_key"], name="records_by_name"),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(fields=["kind", "name_key"], name="records_by_kind"),
        ),
    ]
