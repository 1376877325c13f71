"""Makes the key under which django-axes counts an account's failed logins, and lifts its lock."""

import unicodedata

from axes.utils import reset
from django.utils.crypto import salted_hmac


def throttle_key(username: str) -> str:
    name = unicodedata.normalize("NFKC", username).strip().casefold()
    return salted_hmac("login", name, algorithm="sha256").hexdigest()


def unlock(username: str) -> None:
    reset(username=throttle_key(username))
