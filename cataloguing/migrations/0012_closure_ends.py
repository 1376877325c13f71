from django.db import migrations

from core.db.projections import rebuild_afterwards


class Migration(migrations.Migration):
    dependencies = [("cataloguing", "0011_boxes_from_statements")]

    operations = [rebuild_afterwards("closure ends")]
