"""What was delivered."""
