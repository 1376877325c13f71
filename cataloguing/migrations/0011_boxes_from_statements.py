from django.db import migrations

from core.db.projections import rebuild_afterwards


class Migration(migrations.Migration):
    dependencies = [("cataloguing", "0010_stacks_and_accessions")]

    operations = [rebuild_afterwards("boxes and places")]
