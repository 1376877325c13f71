"""Writes both versions of EAC-CPF with the same code, from what `exports.formats.eac.source` collects."""
