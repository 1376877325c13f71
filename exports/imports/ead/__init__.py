"""Turns a finding aid that has been read into units and records."""
