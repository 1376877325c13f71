"""Works and their authors."""
