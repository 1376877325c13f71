"""What is kept of the GND for use without a network."""
