"""EAC-CPF 2010 and 2.0."""
