"""Which units are connected: edge lists, edits, islands and districts in pieces."""
