"""Writes descriptions as EAD 2002, in the Kalliope profile or the full one."""
