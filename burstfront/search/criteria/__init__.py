"""Each criterion's exact score, and the guide that steers flips by it."""
