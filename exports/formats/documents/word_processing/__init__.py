"""Reads DOCX and ODT files as paragraphs and tables, and sets these as lines."""
