"""Caches, in a process and in PostgreSQL."""
