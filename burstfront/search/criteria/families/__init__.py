"""One module for each family of criteria: its exact scores, its guides and its set-up."""
