"""From a document's lines to its headings and entries, by its own regularities and the archivist's corrections."""
