"""Stored jobs, their checkpoints, outcomes and share links."""
