"""Authority records as files state them, whatever the format: their dates, roles and parties."""
