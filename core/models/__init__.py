"""The models of accounts, institutions, history, jobs and settings."""

from core.models.accounts import Membership, Role, User
from core.models.backlog import Backlog
from core.models.counter import Counter
from core.models.files import Picture, StoredFile
from core.models.history import Change, ChangeSet, Hold
from core.models.institution import Institution
from core.models.jobs import Job
from core.models.proposals import Proposal
from core.models.receipts import Receipt
from core.models.site import Site
from core.models.vocabulary import Term

__all__ = [
    "Backlog",
    "Change",
    "ChangeSet",
    "Counter",
    "Hold",
    "Institution",
    "Job",
    "Membership",
    "Picture",
    "Proposal",
    "Receipt",
    "Role",
    "Site",
    "StoredFile",
    "Term",
    "User",
]
