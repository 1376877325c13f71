"""What is remembered of table imports."""
