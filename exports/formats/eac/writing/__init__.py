"""Both versions are written by the same code, from what `exports.formats.eac.source` lets out."""
