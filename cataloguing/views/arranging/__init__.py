"""Pages for rearranging, changing many units at once, and taking changes back."""
