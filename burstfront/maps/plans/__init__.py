"""District plans that users bring: from a column, a mapping or a file."""

from burstfront.maps.plans.labels import (
    plan_column,
    plan_from_assignment,
    plan_from_column,
    plan_labels,
)

__all__ = ["plan_column", "plan_from_assignment", "plan_from_column", "plan_labels"]
