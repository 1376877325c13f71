"""Both versions are written by the same code, from what `exports.eac.outgoing` lets out."""
