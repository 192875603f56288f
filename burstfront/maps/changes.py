"""What can be added to a ready map or taken from it, alike with and without servers."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from burstfront.errors import InvalidRequest, Notice, name_some
from burstfront.maps import codecs
from burstfront.maps.dra import column_titles
from burstfront.maps.graph import Blocks, Column, Communities, DualGraph

# The name of a map's one layer of blocks.
BLOCKS = "blocks"


@dataclass(frozen=True)
class Change:
    """What to add, replace or remove. `graph` is the map's with other edges."""

    columns: Mapping[str, Column] = field(default_factory=dict)
    graph: DualGraph | None = None
    warnings: Sequence[Notice] = ()
    titles: Mapping[str, str] = field(default_factory=dict)
    communities: Mapping[str, Communities] = field(default_factory=dict)
    blocks: Blocks | None = None
    removed_columns: Collection[str] = ()
    removed_communities: Collection[str] = ()
    removes_blocks: bool = False
    is_plan: bool = False

    def titles_after(self, titles: Mapping[str, str]) -> dict[str, str]:
        """A column that is replaced loses its title, which was of other values."""
        gone = {*self.columns, *self.removed_columns}
        kept = {name: title for name, title in titles.items() if name not in gone}
        titles = {**kept, **column_titles(self.columns), **self.titles}
        return {name: title for name, title in titles.items() if title}

    def applied_to(self, graph: DualGraph) -> DualGraph:
        """For a map in memory, to which things are only added."""
        blocks = self.blocks
        return replace(
            self.graph or graph,
            columns={**graph.columns, **self.columns},
            titles=self.titles_after(graph.titles),
            communities={**graph.communities, **self.communities},
            load_blocks=graph.load_blocks if blocks is None else lambda: blocks,
        )

    def checksum_after(self, graph: DualGraph, checksum: str) -> str:
        """Each part's digest is added or subtracted, so only the parts that change are read.

        The order of changes does not matter, and undoing one gives the old checksum back.
        """
        old: list[int] = []
        new = [codecs.part_digest(*each) for each in self.columns.items()]
        new += [codecs.part_digest(*each) for each in self.communities.items()]
        for parts, names in (
            (graph.columns, {*self.columns, *self.removed_columns}),
            (graph.communities, {*self.communities, *self.removed_communities}),
        ):
            old += [codecs.part_digest(name, parts[name]) for name in names if name in parts]
        if graph.load_blocks and (self.blocks or self.removes_blocks):
            old.append(codecs.part_digest("", graph.load_blocks()))
        if self.blocks:
            new.append(codecs.part_digest("", self.blocks))
        if self.graph:
            old.append(codecs.part_digest("", graph))
            new.append(codecs.part_digest("", self.graph))
        return f"{(int(checksum, 16) - sum(old) + sum(new)) % 2**256:064x}"


def check_new_columns(
    graph: DualGraph, columns: Mapping[str, Column], fixed: Collection[str], may_replace: bool
) -> None:
    """`fixed` hold the ids and the population. Sending the same values again is no replacement."""
    known = {name.casefold(): name for name in graph.columns}
    if alike := [n for n in columns if n not in graph.columns and n.casefold() in known]:
        names = name_some([f"'{known[name.casefold()]}'" for name in alike])
        detail = f"The map has {names}, which differs only in letter case. Choose another `name`."
        raise InvalidRequest.at("/name", detail)
    taken = [
        name
        for name, column in columns.items()
        if name in fixed or (name in graph.columns and not _is_same(graph.columns[name], column))
    ]
    if held := [name for name in taken if name in fixed]:
        detail = f"'{held[0]}' holds the map's ids or population. Choose another `name`."
        raise InvalidRequest.at("/name", detail)
    if taken and not may_replace:
        names = name_some([f"'{name}'" for name in taken])
        detail = f"The map already has {names}. Choose another `name`, or set `replace`."
        raise InvalidRequest.at("/name", detail)


def _is_same(old: Column, new: Column) -> bool:
    return codecs.part_digest("", old) == codecs.part_digest("", new)
