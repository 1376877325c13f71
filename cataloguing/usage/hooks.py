"""Tells the authority package, which cannot import this one, about units."""
