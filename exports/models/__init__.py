"""The models of deliveries and of earlier imports."""

from exports.models import deliveries, ead, tables

__all__ = ["deliveries", "ead", "tables"]
