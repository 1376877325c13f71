"""The targets that descriptions are delivered to, what stands in their way, and the deliveries that were made."""
