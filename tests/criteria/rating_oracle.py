"""The five ratings by their definitions, from dissolved shapes and tables. `Oracle` inherits it."""

import numpy as np
import pandas as pd
import shapely
from scipy.stats import norm


def rating(value, worst, best):
    return round(float(np.interp((value - worst) / (best - worst), [0, 1], [0, 100])))


def chances(shares):
    return norm.cdf(shares, 0.5, 0.04)


def divided(pieces, whole_of_other):
    """The mean, by people, of each whole's roots. Pieces that are a whole other count as one."""
    is_whole = np.isclose(
        pieces.people, pieces[whole_of_other].map(pieces.groupby(whole_of_other).people.sum())
    )
    [own] = {"county", "district"} - {whole_of_other}
    merged = pieces.groupby(
        [own, pieces[whole_of_other].astype(str).mask(is_whole, "")]
    ).people.sum()
    totals = merged.groupby(own).sum()
    return np.average(np.sqrt(merged / totals).groupby(own).sum(), weights=totals)


class RatingOracle:
    def dra_proportionality(self, votes):
        first, second = map(self.sums, votes)
        seats, vote = (
            chances((first / (first + second)).fillna(0.5)),
            first.sum() / (first + second).sum(),
        )
        if (vote < 0.48 and seats.mean() > 0.5) or (vote > 0.52 and seats.mean() < 0.5):
            return 0
        due = round(len(seats) * vote - 1e-6) / len(seats)
        lowest, highest = sorted([due, due + vote - 0.5])
        return rating(max(lowest - seats.mean(), seats.mean() - highest, 0), 0.2, 0)

    def dra_competitiveness(self, votes):
        first, second = map(self.sums, votes)
        wins = chances((first / (first + second)).fillna(0))
        return rating(np.mean(4 * wins * (1 - wins)), 0, 0.75)

    def dra_minority(self, total, black, coalition, others=()):
        adults = self.sums(total)

        def of(*groups):
            shares = [((self.sums(name) / adults).fillna(0), raised) for name, raised in groups]
            won = sum(chances(share[share >= 0.37] + raised).sum() for share, raised in shares)
            due = sum(
                round(len(adults) * self.sums(name).sum() / adults.sum()) for name, _ in groups
            )
            return rating(won, 0, due) if due else 0

        others = [others] if isinstance(others, str) else others
        alone = of((black, 0.15), *((name, 0.075) for name in others))
        return round(max(alone, (alone + of((coalition, 0.15))) / 2))

    def dra_compactness(self):
        shapes = self.map.shapes[self.map.ids].groupby(self.districts.to_numpy())
        outlines = [shapely.union_all(each.to_numpy()) for _, each in shapes]
        area = shapely.area(outlines)
        reock = area / (np.pi * shapely.minimum_bounding_radius(outlines) ** 2)
        polsby_popper = 4 * np.pi * area / shapely.length(outlines) ** 2
        return round((rating(reock.mean(), 0.25, 0.5) + rating(polsby_popper.mean(), 0.1, 0.5)) / 2)

    def dra_splitting(self, column):
        table = self.map.table
        units = pd.DataFrame(
            {
                "county": table[column],
                "district": self.districts,
                "people": table[self.map.population],
            }
        )
        units = units[units.county != ""]
        pieces = (
            units.groupby(["county", "district"], as_index=False).people.sum().query("people > 0")
        )
        fewer, more = sorted([units.county.nunique(), self.districts.nunique()])
        bests = [1 + 0.2 * (fewer - 1) / more, 1.2]
        if units.county.nunique() <= self.districts.nunique():
            bests.reverse()
        raws = divided(pieces, "district"), divided(pieces, "county")
        parts = [
            100 if raw < 1 + 1e-9 else min(rating(raw, 1.33 * best, best), 99)
            for raw, best in zip(raws, bests, strict=True)
        ]
        return 100 if parts == [100, 100] else min(round(np.mean(parts)), 99)
