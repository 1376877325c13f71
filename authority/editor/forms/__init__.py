"""The forms of the pages for authority records."""
