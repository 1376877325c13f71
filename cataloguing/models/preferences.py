"""What each archivist keeps for fast entry."""
