"""What a site holds, for comparing before and after."""

from django.apps import apps

from konvolut.environment import PACKAGES


def contents(*, but=()):
    """Every row of every model of ours, read through the ORM and so independently of the backup's own code."""
    return {
        model.__name__: [
            [bytes(value) if isinstance(value, memoryview) else value for value in row]
            for row in model._base_manager.order_by("pk").values_list()
        ]
        for model in apps.get_models()
        if model._meta.app_label in PACKAGES and model.__name__ not in ("Posting", *but)
    }
