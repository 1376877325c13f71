"""CMIF 1.1, the index of letters that correspSearch reads."""
