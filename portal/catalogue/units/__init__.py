"""Collections and their units: the arrangement, a unit's page and its tree."""
