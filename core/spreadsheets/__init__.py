"""Writing rows as a spreadsheet, and the download that every list offers."""
