"""The map of a result, and the correspondence of a collection or a person."""
