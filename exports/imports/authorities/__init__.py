"""Importing authority files into records, and the exchange page."""
