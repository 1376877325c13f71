from django.utils.translation import gettext_lazy

from cataloguing.operations.load_demo import load_demo
from core.management import base


class Command(base.Command):
    help = gettext_lazy("Load a small invented collection, unless it is there already, and print its identifier.")

    def handle(self, **_options: object) -> None:
        self.stdout.write(load_demo().identifier)
