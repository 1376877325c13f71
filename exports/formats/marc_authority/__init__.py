"""MARC 21 authority records, and the concordance of places and subjects."""
