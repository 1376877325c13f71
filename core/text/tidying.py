"""Tidying what administrators type."""

import unicodedata


def plain_text(text: str) -> str:
    """Such values go into deliveries, and XML has no way to write a control character."""
    lines = (" ".join("".join(filter(str.isprintable, word)) for word in line.split()) for line in text.splitlines())
    return unicodedata.normalize("NFC", "\n".join(lines)).strip()
