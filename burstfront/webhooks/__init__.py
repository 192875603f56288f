"""Calling a user's URL safely: which addresses may be called, and one signed request."""
