from django.db import migrations

from core.db.projections import rebuild_afterwards


class Migration(migrations.Migration):
    dependencies = [("cataloguing", "0011_chosen_boxes")]

    operations = [rebuild_afterwards("boxes and places")]
