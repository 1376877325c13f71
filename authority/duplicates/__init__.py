"""Finding likely duplicates. Nothing is ever merged without a person's decision."""
