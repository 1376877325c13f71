from django.utils.translation import gettext_lazy

from exports.management.commands import import_eac


class Command(import_eac.Command):
    help = gettext_lazy("Import MARC 21 authority records, and print each record's identifier.")
