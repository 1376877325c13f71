"""Reads both versions of EAC-CPF with the same code, by local names, whether or not the file is valid."""
