"""The models of deliveries and of earlier imports."""

from exports.models import deliveries, imports

__all__ = ["deliveries", "imports"]
