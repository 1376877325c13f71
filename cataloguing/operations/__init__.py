"""Every write: each function checks rights and rules, and records one change set."""
