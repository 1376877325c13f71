"""The screens on which units are described."""
