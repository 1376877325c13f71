"""IIIF Presentation 3, for the viewers of others."""
