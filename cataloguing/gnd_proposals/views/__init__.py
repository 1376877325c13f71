"""The pages of the GND proposals."""
