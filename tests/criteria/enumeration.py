"""Every plan of a small map, and their scores, in plain NumPy."""

import numpy as np


def all_plans(graph, tolerance, members, within=None):
    """One row per plan, with each unit's district. Districts are bit masks on the way."""
    units, edges = np.arange(len(graph.unit_ids)), graph.edges
    if within:
        edges = edges[np.equal(*graph.columns[within].numbers[edges].T)]
    ideal = graph.population.sum() / sum(members)
    districts = {size: _balanced(graph, edges, size * ideal, tolerance) for size in set(members)}
    by_lowest_unit = {
        (size, 1 << unit): sets[sets & -sets == 1 << unit]
        for size, sets in districts.items()
        for unit in units
    }
    is_district = {size: np.zeros(1 << len(units), bool) for size in districts}
    for size, sets in districts.items():
        is_district[size][sets] = True

    def completions(rest, open_labels, assignment):
        """The lowest unit left goes to the first open district of each size in turn."""
        for size, label in {members[label]: label for label in open_labels[::-1]}.items():
            others = [other for other in open_labels if other != label]
            sets = by_lowest_unit[size, rest & -rest]
            sets = sets[sets & ~rest == 0]
            if len(others) == 1:
                sets = sets[is_district[members[others[0]]][rest ^ sets], None]
                yield (
                    assignment
                    + label * (sets >> units & 1)
                    + others[0] * ((rest ^ sets) >> units & 1)
                )
            else:
                for each in sets[sets != rest]:
                    yield from completions(
                        rest ^ each, others, assignment + label * (each >> units & 1)
                    )

    return np.vstack(list(completions((1 << len(units)) - 1, list(range(len(members))), 0)))


def _balanced(graph, edges, ideal, tolerance):
    """Grow all connected sets a unit at a time, until they are too large."""
    bits = 1 << np.arange(len(graph.unit_ids))
    neighbours = np.zeros_like(bits)
    np.bitwise_or.at(neighbours, edges, bits[edges[:, ::-1]])
    sets, balanced = bits, []
    while len(sets):
        excess = (sets[:, None] & bits != 0) @ graph.population / ideal - 1
        balanced.append(sets[abs(excess) <= tolerance])
        sets = sets[excess <= tolerance]
        grown = [
            sets[(sets & bit == 0) & (sets & around != 0)] | bit
            for bit, around in zip(bits, neighbours, strict=True)
        ]
        sets = np.sort(np.concatenate(grown))
        sets = sets[np.diff(sets, prepend=0) != 0]
    return np.concatenate(balanced)


class AllScores:
    """A method has the name and the options of its criterion, and gives one score per plan."""

    def __init__(self, graph, plans, members):
        self.graph, self.members = graph, np.array(members)
        self.inside = plans[:, None, :] == np.arange(len(members))[:, None]
        self.on_border = self.inside[..., graph.edges[:, 0]] != self.inside[..., graph.edges[:, 1]]

    def of(self, criterion, goal=None, min=None, max=None, **options):
        return getattr(self, criterion)(**options)

    def _sums(self, column):
        return self.inside @ self.graph.columns[column].numbers

    def population_deviation(self):
        people = self.inside @ self.graph.population
        due = self.members * self.graph.population.sum()
        return (abs(self.members.sum() * people - due) / due).max(1)

    def polsby_popper(self):
        perimeter = (
            self.inside @ self.graph.outer_length + self.on_border @ self.graph.shared_length
        )
        return (4 * np.pi * (self.inside @ self.graph.area) / perimeter**2).min(1)

    def cut_edges(self):
        return self.on_border.sum((1, 2)) / 2

    def group_share(self, group, total):
        return (self._sums(group) / self._sums(total)).max(1)

    def seats(self, votes):
        return (self._sums(votes[0]) > self._sums(votes[1])) @ self.members

    def mean_median(self, votes):
        shares = self._sums(votes[0]) / (self._sums(votes[0]) + self._sums(votes[1]))
        return abs(np.median(shares, axis=1) - shares.mean(1))

    def splits(self, column):
        regions = np.array(self.graph.columns[column].text)
        return sum(self.inside[..., regions == each].any(2).sum(1) > 1 for each in set(regions))


def true_frontier(scores, objectives, constraints):
    """The undominated score vectors among the plans that meet the constraints."""
    table = np.column_stack([scores.of(**each) for each in objectives])
    allowed = np.ones(len(table), bool)
    for each in constraints:
        values = scores.of(**each)
        allowed &= (values >= each.get("min", -np.inf)) & (values <= each.get("max", np.inf))
    signs = np.array([1 if each["goal"] == "min" else -1 for each in objectives])
    losses = np.unique((table[allowed] * signs).round(12), axis=0)
    return np.array([row for row in losses if (losses <= row).all(1).sum() == 1]) * signs
