"""The public texts that still name a person, family or body whose record has been withdrawn."""
