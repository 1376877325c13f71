"""Change sets: every write is recorded in one, and any of them can be undone."""
