"""Searching and scoring on this machine, with no servers."""
