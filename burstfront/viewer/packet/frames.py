"""What each of the packet's maps shows: its box, the labels that fit in it, and its insets."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, product
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np
import shapely

# Lengths on paper are in pixels, of which a page is 700 across.
_PAGE = 700
_INSET = 340
_LEAST_TYPE, _MOST_TYPE, _REGION_TYPE, _LETTER_TYPE = 9, 17, 9, 13
_MOST_REGIONS_NAMED = 40
_MARGIN = 0.05
_METRES_PER_MILE = 1_609.344

Bounds = Sequence[float]


class Area(NamedTuple):
    """A district or a region. Its label has `room` around `x`, `y`."""

    number: int
    name: str
    path: str
    shape: shapely.Geometry
    x: float
    y: float
    room: float


class Label(NamedTuple):
    """`size` is in pixels, and `kind` is its class in packet.css."""

    words: str
    x: float
    y: float
    size: float
    kind: str

    def box(self, pixel: float) -> shapely.Geometry:
        across, down = (half * self.size * pixel for half in _half_extent(self.words))
        return shapely.box(self.x - across, self.y - down, self.x + across, self.y + down)


class ScaleBar(NamedTuple):
    pixels: float
    words: str


@dataclass(frozen=True)
class Frame:
    """One drawing: its box on the grid, and what lies in it. It is printed `pixels` wide."""

    left: float
    top: float
    width: float
    height: float
    pixels: int
    districts: list[Area]
    regions: list[Area]
    labels: list[Label]
    scale_bars: list[ScaleBar]
    insets: Sequence[tuple[str, "Frame"]] = ()

    @property
    def pixel(self) -> float:
        return self.width / self.pixels


class Framer:
    """`metres_per_cell` takes a height on the grid. It is None if lengths are unknown."""

    def __init__(
        self,
        districts: list[Area],
        regions: list[Area],
        metres_per_cell: Callable[[float], float] | None,
    ) -> None:
        self._districts, self._regions, self._metres_per_cell = districts, regions, metres_per_cell
        self._trees = [shapely.STRtree([a.shape for a in each]) for each in (districts, regions)]

    def whole(self) -> Frame:
        """Each district is labelled in it, or else in one of its insets."""
        bounds = shapely.total_bounds([each.shape for each in self._districts])
        frame = self._frame(bounds, (0.5, 0.92), _PAGE)
        insets = sorted(self._insets(frame.pixel), key=lambda each: (each.top, each.left))
        lettered = list(zip(_letters(), insets, strict=False))
        labels = [each for each in frame.labels if each.kind == "district"]
        for letter, inset in lettered:
            places = _corner_labels(letter, inset, frame)
            free = (each for each in places if _is_clear(each, labels, frame.pixel))
            labels.append(next(free, places[0]))
        names = [
            e for e in frame.labels if e.kind == "region" and _is_clear(e, labels, frame.pixel)
        ]
        return replace(frame, labels=labels + names, insets=lettered)

    def around(self, district: int) -> Frame:
        return self._frame(self._districts[district].shape.bounds, (0.6, 0.95), _PAGE)

    def _insets(self, pixel: float) -> Iterator[Frame]:
        """The most cramped district sets an inset's scale, and those near it join it."""
        cramped = [each for each in self._districts if _type_size(each, pixel) < _LEAST_TYPE]
        cramped.sort(key=lambda each: _type_size(each, pixel))
        while cramped:
            widest = _INSET * pixel * _type_size(cramped[0], pixel) / _LEAST_TYPE
            side = 0.99 * widest / (1 + 2 * _MARGIN)
            members = _cluster(cramped, 0.9 * side)
            points = np.array([(each.x, each.y) for each in members])
            middle = (points.min(axis=0) + points.max(axis=0)) / 2
            corners = shapely.total_bounds([each.shape for each in members]).reshape(2, 2)
            bounds = corners.clip(middle - side / 2, middle + side / 2).ravel()
            yield (inset := self._frame(bounds, (1, 1), _INSET))
            places = {(each.x, each.y) for each in inset.labels if each.kind == "district"}
            taken = {each.number for each in members + [e for e in cramped if (e.x, e.y) in places]}
            cramped = [each for each in cramped if each.number not in taken]

    def _frame(self, bounds: Bounds, heights: tuple[float, float], pixels: int) -> Frame:
        """`heights` bounds the frame's height, as a share of its width."""
        left, top, right, bottom = bounds
        width = max(right - left, (bottom - top) / heights[1], 1) * (1 + 2 * _MARGIN)
        height = max((bottom - top) * (1 + 2 * _MARGIN), width * heights[0])
        left, top = (left + right - width) / 2, (top + bottom - height) / 2
        box, pixel = shapely.box(left, top, left + width, top + height), width / pixels
        districts, regions = (
            [areas[index] for index in sorted(tree.query(box))]
            for areas, tree in zip((self._districts, self._regions), self._trees, strict=True)
        )
        # Each of these lies within its own district, so no two can overlap.
        labels = [
            Label(each.name, each.x, each.y, min(size, _MOST_TYPE), "district")
            for each in _visible(districts, box, pixel)
            if (size := _type_size(each, pixel)) >= _LEAST_TYPE
        ]
        roomy = [each for each in regions if each.room > 14 * pixel]
        for each in sorted(roomy, key=lambda each: -each.room)[:_MOST_REGIONS_NAMED]:
            for drop in (0, 15 * pixel):
                label = Label(each.name, each.x, each.y + drop, _REGION_TYPE, "region")
                if box.contains(label.box(pixel)) and _is_clear(label, labels, pixel):
                    labels.append(label)
                    break
        bars = self._scale_bars(pixel, pixels, top + height / 2)
        return Frame(left, top, width, height, pixels, districts, regions, labels, bars)

    def _scale_bars(self, pixel: float, pixels: int, y: float) -> list[ScaleBar]:
        if not self._metres_per_cell:
            return []
        bars = []
        for name, metres in (("km", 1_000), ("mi", _METRES_PER_MILE)):
            per_pixel = pixel * self._metres_per_cell(y) / metres
            most = pixels / 5 * per_pixel
            power = 10 ** math.floor(math.log10(most))
            length = max(step * power for step in (1, 2, 5) if step * power <= most)
            bars.append(ScaleBar(length / per_pixel, f"{length:g} {name}"))
        return bars


def widest_place(shape: shapely.Geometry) -> tuple[float, float, float]:
    """The centre and radius of the largest circle within the shape."""
    tolerance = math.sqrt(shape.area) / 50
    radius = shapely.maximum_inscribed_circle(shape.simplify(tolerance / 2), tolerance)
    return *radius.coords[0], radius.length


def _visible(districts: list[Area], box: shapely.Geometry, pixel: float) -> Iterator[Area]:
    """One whose label the frame's edge would cut gets a place in the part of it that shows."""
    for each in districts:
        size = min(_type_size(each, pixel), _MOST_TYPE)
        if box.contains(Label(each.name, each.x, each.y, size, "").box(pixel)):
            yield each
        elif (part := shapely.clip_by_rect(each.shape, *box.bounds)).area > (10 * pixel) ** 2:
            x, y, room = widest_place(part)
            yield each._replace(x=x, y=y, room=room)


def _half_extent(words: str) -> tuple[float, float]:
    """Of a label in type of size 1. The widest common sans-serif has digits 0.7 wide in bold."""
    return 0.35 * len(words), 0.45


def _type_size(area: Area, pixel: float) -> float:
    """The largest type in which its label fits in it."""
    return area.room / pixel / math.hypot(*_half_extent(area.name))


def _is_clear(label: Label, others: Sequence[Label], pixel: float) -> bool:
    return not shapely.intersects(label.box(pixel), [each.box(pixel) for each in others]).any()


def _cluster(areas: list[Area], span: float) -> list[Area]:
    """The first, and those that short hops lead to from it, while all lie within `span`."""
    points = np.array([(each.x, each.y) for each in areas])
    members = [0]
    for index in np.argsort(np.hypot(*(points - points[0]).T), kind="stable")[1:].tolist():
        is_near = np.hypot(*(points[members] - points[index]).T).min() < span / 3
        if is_near and np.ptp(points[[*members, index]], axis=0).max() <= span:
            members.append(index)
    return [areas[index] for index in members]


def _corner_labels(letter: str, inset: Frame, frame: Frame) -> list[Label]:
    """Just outside each corner of the inset's box, or as near as the frame allows."""
    gap = _LETTER_TYPE * frame.pixel / 2

    def beside(start: float, length: float, first: float, extent: float) -> list[float]:
        ends = np.array([start - gap, start + length + gap])
        return list(ends.clip(first + 2 * gap, first + extent - 2 * gap))

    across = beside(inset.left, inset.width, frame.left, frame.width)
    down = beside(inset.top, inset.height, frame.top, frame.height)
    return [Label(letter, x, y, _LETTER_TYPE, "inset") for y, x in product(down, across)]


def _letters() -> Iterator[str]:
    for length in count(1):
        yield from map("".join, product(ascii_uppercase, repeat=length))
