"""The pages for checking, making and keeping deliveries."""
