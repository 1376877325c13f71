"""The pages for old finding aids."""
