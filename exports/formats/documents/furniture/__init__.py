"""Finds what belongs to the book and not to the list. In doubt a line stays, since a lost entry is the worst fault."""
