"""Accessions and contacts in the history."""
