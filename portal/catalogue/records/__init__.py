"""Published authority records: their pages, the search for them, the index and the thesaurus."""
