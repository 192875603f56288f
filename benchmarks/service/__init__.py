"""The API and the workers, on a throwaway stack."""

NAMES = ("workers", "checkpoints", "many_runs", "load", "plans", "polling", "spatial", "viewer")
