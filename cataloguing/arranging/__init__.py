"""Moving, grouping, sorting and renumbering units, and the overview of a collection."""
