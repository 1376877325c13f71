"""The Gemeinsame Normdatei (GND), as lobid serves it."""
