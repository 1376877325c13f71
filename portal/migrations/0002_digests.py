"""Each item remembers a checksum of its record. All are stamped once more, since some changes used to be missed."""

from django.db import migrations, models

from core.db.projections import rebuild_afterwards


class Migration(migrations.Migration):
    dependencies = [("portal", "0001_initial"), ("core", "0001_initial")]

    operations = [
        migrations.AddField("oaiitem", "record_digest", models.BigIntegerField(db_default=0)),
        migrations.AddField("oaiitem", "context_digest", models.BigIntegerField(db_default=0)),
        rebuild_afterwards("datestamps"),
    ]
