"""What the pages for arranging read: the tree, the table, the overview."""
