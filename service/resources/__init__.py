"""Finding the maps, jobs and plans that a request names, and describing them."""
