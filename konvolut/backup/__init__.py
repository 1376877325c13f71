"""Backups: the whole installation in one file that either database reads.

A backup is a ZIP file. `tables/NAME.jsonl` holds a table, one JSON array for each row; `files/` holds uploads and
deliveries; `manifest.json` names the format, the release, the migrations, the columns and each member's SHA-256.
`store/` holds the originals, undeflated. `outside.jsonl` lists those that the backup needs and does not hold: in an
automatic one that is all, since they lie in the pool beside it.
"""
