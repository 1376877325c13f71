"""Units as rows of a table: for the editable table view, and for spreadsheets on their way in and out."""
