"""The printed finding aid, and labels for boxes and folders."""
