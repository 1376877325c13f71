"""Finding the GND's entity for a name that has no number. A person decides; this only ranks and gives reasons."""
