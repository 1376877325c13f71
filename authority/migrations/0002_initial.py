import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("authority", "0001_initial"),
        ("core", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="recentpick",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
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
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="children",
                to="authority.record",
            ),
        ),
        migrations.AddField(
            model_name="recentpick",
            name="record",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="authority.record"
            ),
        ),
        migrations.AddField(
            model_name="otheridentifier",
            name="record",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="authority.record"
            ),
        ),
        migrations.AddField(
            model_name="nameword",
            name="record",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="authority.record"
            ),
        ),
        migrations.AddField(
            model_name="name",
            name="record",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="names", to="authority.record"
            ),
        ),
        migrations.AddField(
            model_name="likelyduplicate",
            name="first",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="authority.record",
            ),
        ),
        migrations.AddField(
            model_name="likelyduplicate",
            name="second",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="authority.record",
            ),
        ),
        migrations.AddField(
            model_name="comparison",
            name="record",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE, related_name="gnd_comparison", to="authority.record"
            ),
        ),
        migrations.AddField(
            model_name="recordtext",
            name="record",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="authority.record"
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
            model_name="dumpword",
            index=models.Index(fields=["word", "number"], name="dump_words"),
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
