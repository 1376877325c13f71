"""The editor's search for records: by name, by the text of other fields, by dates and by flags."""
