"""The plans that are kept: dominance, thinning and hypervolume."""
