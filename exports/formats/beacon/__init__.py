"""BEACON, the list of GND numbers that have a page here."""
