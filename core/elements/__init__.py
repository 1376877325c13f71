"""The declaration of elements, and the cleaning, forms and display that are derived from it."""
