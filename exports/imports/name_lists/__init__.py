"""Lists of names, as tables, into authority records."""
