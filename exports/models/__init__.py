"""The models of deliveries and of earlier imports."""

from exports.models import deliveries, documents, imports

__all__ = ["deliveries", "documents", "imports"]
