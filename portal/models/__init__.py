"""The models of the public interfaces."""

from portal.models.harvesting import OaiItem
from portal.models.tokens import ApiToken

__all__ = ["ApiToken", "OaiItem"]
