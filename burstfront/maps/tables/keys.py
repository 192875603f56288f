"""The side of a join that the map supplies."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property

from burstfront.maps.graph import Column
from burstfront.maps.ids import ID_NAME, ROW_NUMBERS, IdIndex


class MapKeys(IdIndex):
    """What a table is matched against: a map's ids, where they came from, and its columns."""

    def __init__(
        self, unit_ids: Sequence[str], id_column: str | None, columns: Mapping[str, Column]
    ) -> None:
        super().__init__(unit_ids)
        self.id_column, self.columns = id_column, columns
        self.are_row_numbers = id_column == ROW_NUMBERS and id_column not in columns

    @cached_property
    def are_small_numbers(self) -> bool:
        most = 10 * len(self.unit_ids) + 100
        small = sum(i.isdecimal() and len(i) < 20 and int(i) <= most for i in self.unit_ids)
        return 2 * small > len(self.unit_ids)

    def is_named(self, title: str | None) -> bool:
        return bool(title) and plain_title(title) == plain_title(self.id_column)

    def is_title(self, cell: str | None) -> bool:
        """Whether the cell could head a column of ids. Districtr's title begins `id-`."""
        text = cell or ""
        return self.is_named(text) or bool(ID_NAME.fullmatch(text)) or text.startswith("id-")


def plain_title(title: str | None) -> str:
    return re.sub(r"[\W_]", "", title or "").casefold()
