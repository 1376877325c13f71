"""Reads and writes XLSX, XLS, ODS and CSV files as rows of text."""
