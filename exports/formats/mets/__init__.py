"""METS with MODS, as the DFG-Viewer reads it."""
