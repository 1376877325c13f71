"""Finds the lines of a PDF from where its letters stand, since their order in the file says little."""
