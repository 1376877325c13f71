"""Decisions on duplicates."""
