"""Bibliographic MARC 21, as MARCXML and ISO 2709."""
