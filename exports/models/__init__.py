from exports.models import deliveries, ead, tables

__all__ = ["deliveries", "ead", "tables"]
