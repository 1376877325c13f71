from django.utils.translation import gettext_lazy

from exports.imports.authorities.commands import ImportCommand


class Command(ImportCommand):
    help = gettext_lazy("Import MARC 21 authority records, and print each record's identifier.")
