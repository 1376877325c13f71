"""The index of names and identifiers, derived from the records."""
