"""Accessions and contacts."""
