"""The parts that all writers of units share: the source, the findings of checks, and the wording of statements."""
