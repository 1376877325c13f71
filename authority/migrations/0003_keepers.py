import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("authority", "0002_years_and_resource_types"),
        ("core", "0002_receipts"),
    ]

    operations = [
        migrations.AlterField(
            model_name="comparison",
            name="problem",
            field=models.CharField(blank=True, help_text="A value of `NumberProblem`.", max_length=20),
        ),
        migrations.AddField(
            model_name="duplicatesearch",
            name="scope",
            field=models.TextField(default="", help_text="The keys of its readers' institutions; empty for all."),
        ),
        migrations.AddField(
            model_name="likelyduplicate",
            name="scope",
            field=models.TextField(default="", help_text="That of its search."),
        ),
        migrations.AddField(
            model_name="name",
            name="keeper",
            field=models.BigIntegerField(help_text="The institution whose statement it is; none if shared.", null=True),
        ),
        migrations.AddField(
            model_name="nameword",
            name="keeper",
            field=models.BigIntegerField(help_text="The institution whose statement it is; none if shared.", null=True),
        ),
        migrations.AddField(
            model_name="otheridentifier",
            name="is_internal",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="otheridentifier",
            name="keeper",
            field=models.BigIntegerField(help_text="The institution whose statement it is; none if shared.", null=True),
        ),
        migrations.AddField(
            model_name="record",
            name="withdrawn_by",
            field=models.ForeignKey(
                help_text="Who made it unpublishable, if that was not its own institution.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="withdrawn_records",
                to="core.institution",
            ),
        ),
        migrations.AddField(
            model_name="recordtext",
            name="is_internal",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="recordtext",
            name="keeper",
            field=models.BigIntegerField(help_text="The institution whose statement it is; none if shared.", null=True),
        ),
        migrations.AddField(
            model_name="relation",
            name="keeper",
            field=models.BigIntegerField(
                blank=True,
                help_text="Who entered it, unless that institution keeps both records.",
                null=True,
                verbose_name="Institution",
            ),
        ),
        migrations.AlterField(
            model_name="name",
            name="is_internal",
            field=models.BooleanField(default=False),
        ),
        migrations.AlterField(
            model_name="nameword",
            name="is_internal",
            field=models.BooleanField(default=False),
        ),
    ]
