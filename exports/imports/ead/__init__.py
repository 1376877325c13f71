"""From a finding aid that has been read to units and records."""
