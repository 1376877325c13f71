"""The one place that writes units. It keeps the rules that hold for operations, imports and undo alike."""
