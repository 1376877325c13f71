"""Checksums in hexadecimal. Many are stored or delivered, so what a caller puts in must never change."""

from hashlib import blake2b, sha256

import orjson


def checksum(content: str | bytes) -> str:
    """SHA-256."""
    return sha256(_as_bytes(content)).hexdigest()


def short_checksum(content: str | bytes, size: int = 8) -> str:
    """BLAKE2b of `size` bytes."""
    return blake2b(_as_bytes(content), digest_size=size).hexdigest()


def json_checksum(value: object) -> str:
    """The short checksum of JSON values, whatever the order of their keys."""
    return short_checksum(orjson.dumps(value, option=orjson.OPT_SORT_KEYS))


def _as_bytes(content: str | bytes) -> bytes:
    return content.encode(errors="replace") if isinstance(content, str) else content
