"""A plan as a table of its map's units or blocks."""

from collections.abc import Iterator

from burstfront.export import sheets
from burstfront.plan import Plan
from burstfront.store.database.models import Map
from burstfront.store.maps.stored_map import StoredMap

from ..context import services
from .lookup import opened


def assignment_rows(stored: StoredMap, plan: Plan, level: sheets.Level) -> Iterator[bytes]:
    stored = with_blocks(stored) if level == "blocks" else stored
    return sheets.assignment_csv(stored.graph, plan, stored.manifest.id_column, level)


def with_blocks(stored: StoredMap) -> StoredMap:
    """Blocks may be added after a search has run, since a map's units never change."""
    if stored.manifest.blocks:
        return stored
    with services.database.statements() as session:
        row = session.get(Map, stored.id)
    return opened(row) if row and any(each["as"] == "blocks" for each in row.layers) else stored
