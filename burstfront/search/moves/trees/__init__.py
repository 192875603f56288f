"""Moves that cut spanning trees."""
