"""Reads keys and counts from addresses and forms."""

_MOST_DIGITS = 15


def whole_number(text: object) -> int:
    """0, which is no key, for anything but a number that fits a database's column."""
    digits = str(text)
    return int(digits) if digits.isascii() and digits.isdigit() and len(digits) <= _MOST_DIGITS else 0
