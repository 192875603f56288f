"""Other files laid over a ready map: counts, points, regions, communities and blocks."""
