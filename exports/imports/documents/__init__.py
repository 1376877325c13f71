"""The import of an old finding aid: from its lines to a proposed tree, and from that to a plan."""
