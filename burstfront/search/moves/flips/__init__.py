"""Moves that carry one node at a time across a border."""
