from django.utils.translation import gettext_lazy

from exports.imports.authorities.commands import ImportCommand


class Command(ImportCommand):
    help = gettext_lazy("Import EAC-CPF files or ZIPs of them, and print each record's identifier.")
