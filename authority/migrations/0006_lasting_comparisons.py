"""What the GND said of a record's number outlasts the record's deletion."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("authority", "0005_authors_of_works")]

    operations = [
        migrations.AlterField(
            model_name="comparison",
            name="record",
            field=models.OneToOneField(
                db_constraint=False, on_delete=models.DO_NOTHING, related_name="gnd_comparison", to="authority.record"
            ),
        ),
    ]
