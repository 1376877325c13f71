"""Making and changing institutions."""
