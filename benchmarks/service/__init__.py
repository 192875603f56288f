"""The API and the workers, on a throwaway stack."""

NAMES = ("workers", "checkpoints", "polling", "spatial", "viewer")
