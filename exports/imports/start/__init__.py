"""The one place where an import starts, which leads a file of any kind to its import."""
