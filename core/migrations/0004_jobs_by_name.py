"""A job finds its task by name, so that the task's module may move. All that `verify` checks is made anew."""

from django.db import migrations

from core.db.projections import rebuild_afterwards


class Migration(migrations.Migration):
    dependencies = [("core", "0003_renamed_terms")]

    operations = [migrations.RemoveField(model_name="job", name="task"), rebuild_afterwards("years")]
