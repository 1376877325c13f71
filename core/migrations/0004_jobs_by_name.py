"""A job finds its task by name, so that the task's module may move."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("core", "0003_renamed_terms")]

    operations = [migrations.RemoveField(model_name="job", name="task")]
