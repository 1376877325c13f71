"""The pages for authority records, a module for each screen."""
