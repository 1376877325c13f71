"""The vocabulary in which the tables of elements are written, and what follows from a declaration."""
