import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("cataloguing", "0001_initial"),
        ("core", "0001_initial"),
    ]

    operations = [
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
    ]
