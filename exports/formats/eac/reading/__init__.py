"""Both versions are read by the same code, by local names, whether or not the file is valid."""
