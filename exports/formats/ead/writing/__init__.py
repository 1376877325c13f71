"""Writes descriptions as EAD 2002, in the Kalliope profile or the full one."""

from exports.formats.ead.mapping import Profile
from exports.formats.ead.writing.document import unit_document, write_finding_aid

__all__ = ["Profile", "unit_document", "write_finding_aid"]
