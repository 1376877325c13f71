"""How units use authority records."""
