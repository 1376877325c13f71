from functools import partial

from django.db import migrations, models

keeper = partial(models.BigIntegerField, help_text="The institution whose statement it is; none if shared.", null=True)


class Migration(migrations.Migration):
    dependencies = [("authority", "0002_years_and_resource_types"), ("core", "0002_receipts")]

    operations = [
        migrations.AlterField(
            "comparison",
            "problem",
            models.CharField(blank=True, help_text="A value of `NumberProblem`.", max_length=20),
        ),
        migrations.AddField(
            "duplicatesearch",
            "scope",
            models.TextField(default="", help_text="The keys of its readers' institutions; empty for all."),
        ),
        migrations.AddField("likelyduplicate", "scope", models.TextField(default="", help_text="That of its search.")),
        migrations.AddField("name", "keeper", keeper()),
        migrations.AddField("nameword", "keeper", keeper()),
        migrations.AddField("otheridentifier", "is_internal", models.BooleanField(default=False)),
        migrations.AddField("otheridentifier", "keeper", keeper()),
        migrations.AddField(
            "record",
            "withdrawn_by",
            models.ForeignKey(
                help_text="Who made it unpublishable, if that was not its own institution.",
                null=True,
                on_delete=models.PROTECT,
                related_name="withdrawn_records",
                to="core.institution",
            ),
        ),
        migrations.AddField("recordtext", "is_internal", models.BooleanField(default=False)),
        migrations.AddField("recordtext", "keeper", keeper()),
        migrations.AddField(
            "relation",
            "keeper",
            models.BigIntegerField(
                blank=True,
                help_text="Who entered it, unless that institution keeps both records.",
                null=True,
                verbose_name="Institution",
            ),
        ),
        migrations.AlterField("name", "is_internal", models.BooleanField(default=False)),
        migrations.AlterField("nameword", "is_internal", models.BooleanField(default=False)),
    ]
