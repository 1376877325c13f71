"""Taking files in: from a drop or a folder, through the preview, to their units."""
