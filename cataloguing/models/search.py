"""What the search derives from the units."""
