"""From any EAD to descriptions. Nothing here writes to the database."""
