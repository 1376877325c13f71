"""Reads any EAD into descriptions. Nothing here writes to the database."""
