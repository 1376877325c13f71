"""Keeps the index of names in step with the records."""
