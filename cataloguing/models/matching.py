"""Decisions made at the matching workbench."""
