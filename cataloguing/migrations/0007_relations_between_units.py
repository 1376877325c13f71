import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("cataloguing", "0006_forms_by_material")]

    operations = [
        migrations.RenameModel("Enclosure", "UnitReference"),
        migrations.AlterField(
            model_name="unitreference",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="references", to="cataloguing.unit"
            ),
        ),
        migrations.AddField(
            model_name="unitreference",
            name="relation",
            field=models.CharField(default="encloses", max_length=30),
            preserve_default=False,
        ),
    ]
