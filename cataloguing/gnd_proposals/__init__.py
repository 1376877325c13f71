"""New names for the GND: their evidence, whether it is enough, and what became of them."""
