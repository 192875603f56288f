"""The five ratings of Dave's Redistricting."""
