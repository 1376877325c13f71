"""EAD(DDB) 1.2: the Findbuch of a collection and the Tektonik of an archive."""
