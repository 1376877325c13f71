"""What is remembered of EAD imports."""
