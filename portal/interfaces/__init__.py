"""The interfaces for portals and programs."""
