"""What every writer of units and its check build on: the source, the findings, and how statements read in a file."""
