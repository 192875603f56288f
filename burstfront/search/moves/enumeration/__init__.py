"""Redrawing a few small districts from a list of their shortest balanced borders."""
