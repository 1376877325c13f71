from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("cataloguing", "0004_word_positions"),
    ]

    operations = [
        migrations.CreateModel(
            name="Veil",
            fields=[
                ("unit_pk", models.BigIntegerField(primary_key=True, serialize=False)),
                ("change_set_pk", models.BigIntegerField()),
            ],
        ),
    ]
