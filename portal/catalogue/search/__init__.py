"""The public search: its forms, its results and their facets."""
