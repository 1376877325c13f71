"""The field in which an authority record is found, taken from the GND, or made."""
