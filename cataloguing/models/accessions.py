"""Accessions and contacts. They are internal business and reach no public page or export."""
