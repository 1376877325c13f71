"""Failed logins are counted by django-axes, for each name and address together."""

import unicodedata

from axes.utils import reset
from django.utils.crypto import salted_hmac


def throttle_key(username: str) -> str:
    name = unicodedata.normalize("NFKC", username).strip().casefold()
    return salted_hmac("login", name, algorithm="sha256").hexdigest()


def unlock(username: str) -> None:
    reset(username=throttle_key(username))
