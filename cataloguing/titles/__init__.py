"""Titles that Konvolut built. They follow their links until someone edits them."""
