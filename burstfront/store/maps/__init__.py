"""Stored maps, from upload to revision."""
