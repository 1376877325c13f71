"""What the words of each heading and entry say."""
