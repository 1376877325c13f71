"""Old finding aids in DOCX, ODT, PDF or plain text, read as lines."""
