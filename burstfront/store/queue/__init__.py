"""Handing work to workers: submission, wake-ups and leases."""
