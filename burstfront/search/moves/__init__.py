"""Ways to make new plans from old."""
