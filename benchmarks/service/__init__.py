"""The API and the workers, on a throwaway stack."""

NAMES = (
    "workers",
    "checkpoints",
    "many_runs",
    "cooperation",
    "load",
    "plans",
    "polling",
    "spatial",
    "viewer",
)
