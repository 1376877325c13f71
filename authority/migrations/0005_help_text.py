"""No table changes."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("authority", "0004_give_to_their_authors")]

    operations = [
        migrations.AlterField(
            model_name="comparison",
            name="problem",
            field=models.CharField(blank=True, help_text="A value of `NumberProblem`.", max_length=20),
        ),
    ]
