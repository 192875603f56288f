"""What the Census Bureau's ids say of a map."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

_STATES = frozenset(f"{code:02}" for code in (*range(1, 57), 60, 66, 69, 72, 78)) - {
    *("03", "07", "14", "43", "52")
}
# A state, a county and a code within the county. Its tables put the kind of place in front.
_CENSUS_ID = re.compile(r"(\d{7}US)?(\d\d)(?!000)\d{3}([\w .-]{5,10})", re.ASCII)
_COUNTY, _TRACT, _BLOCK_GROUP, _BLOCK = 5, 11, 12, 15


class ImpliedRegion(NamedTuple):
    """A column that the first `id_prefix` characters of the ids would make."""

    name: str
    title: str
    id_prefix: int


COUNTY = ImpliedRegion("COUNTY", "County", _COUNTY)


def begin_with_counties(unit_ids: Iterable[str]) -> bool:
    """For ids that are known to be the Census Bureau's, of which some older ones are short."""
    return all(re.match(r"\d{5}.", each) and each[:2] in _STATES for each in unit_ids)


def implied_regions(unit_ids: Sequence[str]) -> list[ImpliedRegion]:
    """An id of 11 digits may be a tract's or a voting district's, so it implies only a county."""
    forms = set()
    for unit_id in unit_ids:
        found = _CENSUS_ID.fullmatch(unit_id)
        if found is None or found[2] not in _STATES:
            return []
        forms.add((len(found[1] or ""), _COUNTY + len(found[3]), found[3].isdigit()))
    if len({prefix for prefix, _, _ in forms}) != 1:
        return []
    prefix, length, is_numeric = min(forms)
    is_uniform = len(forms) == 1 and is_numeric
    if is_uniform and (
        _lost_zero(unit_ids) if length == _TRACT else length not in (_BLOCK_GROUP, _BLOCK)
    ):
        return []
    levels: list[tuple[str, str, int]] = [COUNTY]
    if is_uniform:
        levels += [("TRACT", "Census tract", _TRACT), ("BLOCK_GROUP", "Block group", _BLOCK_GROUP)]
    return [ImpliedRegion(name, title, prefix + n) for name, title, n in levels if n < length]


def are_block_ids(unit_ids: Iterable[str]) -> bool:
    return all(len(each) == _BLOCK and each.isdecimal() for each in unit_ids)


def _lost_zero(unit_ids: Sequence[str]) -> bool:
    """Then a block group's fourth digit is the last of its county's code, which is mostly odd."""
    shifted = sum(bool(re.fullmatch(r"[1245689][0-2]\d[13579]\d{7}", each)) for each in unit_ids)
    return shifted > 0.9 * len(unit_ids)
