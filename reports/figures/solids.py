"""Simple solids, drawn obliquely: x runs to the right, y away from the reader and z upward, all in points.

A later solid covers an earlier one, so add them from the back left and below, to the front right and above.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reports.figures.drawing import Drawing, Pen

Corners = Sequence[tuple[float, float]]
Extent = tuple[float, float]
# The fills of faces that look upward, to the reader, and to the right
Shades = tuple[str, str, str]

# How far a step along y moves a point to the right and upward on the page
_RIGHT_PER_Y = 0.55
_UP_PER_Y = 0.5
_TO_THE_READER = np.array([_RIGHT_PER_Y, -1.0, _UP_PER_Y])
_EDGE = Pen("#30343a", 0.5)


@dataclass(frozen=True)
class Scene:
    """A drawing, and the place on it of the point (0, 0, 0)."""

    drawing: Drawing
    origin: tuple[float, float]

    def on_page(self, points: ArrayLike) -> NDArray[np.float64]:
        """The places on the page of points whose last axis is x, y and z."""
        x, y, z = np.moveaxis(np.asarray(points, np.float64), -1, 0)
        return np.stack([self.origin[0] + x + _RIGHT_PER_Y * y, self.origin[1] - z - _UP_PER_Y * y], axis=-1)

    def line(self, points: ArrayLike, pen: Pen) -> None:
        self.drawing.add(self.on_page(points), pen=pen)

    def solid(self, one_end: ArrayLike, other_end: ArrayLike, shades: Shades, *, is_round: bool = False) -> None:
        """Add the convex solid between two polygons with as many corners. A round one has no lines along its sides."""
        first = np.asarray(one_end, np.float64)
        second = np.asarray(other_end, np.float64)
        centre = np.concatenate([first, second]).mean(axis=0)
        for index in range(len(first)):
            side = np.array([first[index - 1], first[index], second[index], second[index - 1]])
            self._face(side, centre, shades, has_edge=not is_round)
        self._face(first, centre, shades, has_edge=True)
        self._face(second, centre, shades, has_edge=True)

    def _face(
        self, corners: NDArray[np.float64], centre: NDArray[np.float64], shades: Shades, *, has_edge: bool
    ) -> None:
        """Add a face of the solid around `centre`, if it looks towards the reader."""
        normal = np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0)
        if normal @ (corners.mean(axis=0) - centre) < 0:
            normal = -normal
        if normal @ _TO_THE_READER <= 1e-9:
            return
        along_x, along_y, along_z = np.abs(normal)
        fill = shades[int(np.argmax([0.99 * along_z, along_y, along_x]))]
        self.drawing.add(self.on_page(corners), fill=fill, pen=_EDGE if has_edge else Pen(fill, 0.3))

    def across(self, corners_xz: Corners, y: Extent, shades: Shades) -> None:
        """Add a prism that runs away from the reader."""
        near, far = ([(x, end, z) for x, z in corners_xz] for end in y)
        self.solid(near, far, shades)

    def along(self, corners_yz: Corners, x: Extent, shades: Shades) -> None:
        """Add a prism that runs from left to right."""
        left, right = ([(end, y, z) for y, z in corners_yz] for end in x)
        self.solid(left, right, shades)

    def block(self, x: Extent, y: Extent, z: Extent, shades: Shades) -> None:
        self.across([(x[0], z[0]), (x[1], z[0]), (x[1], z[1]), (x[0], z[1])], y, shades)

    def upright(self, x: float, y: float, z: Extent, radii: Extent, shades: Shades, sides: int = 20) -> None:
        """Add an upright cylinder or cone, with `radii` at its foot and top. With 6 `sides` it is a bolt's head."""
        angles = np.linspace(0, 2 * np.pi, sides, endpoint=False)
        foot, top = (
            np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles), np.full(sides, height)])
            for radius, height in zip(radii, z, strict=True)
        )
        self.solid(foot, top, shades, is_round=sides > 6)

    def dome(self, x: float, y: float, z: float, radius: float, fill: str) -> None:
        """Add a half ball that stands on the point given."""
        half_turn = np.linspace(0, np.pi, 13)
        crown = np.column_stack([np.cos(half_turn), -0.9 * np.sin(half_turn)])
        rim = np.column_stack([-np.cos(half_turn), 0.45 * np.sin(half_turn)])
        self.drawing.add(self.on_page((x, y, z)) + radius * np.concatenate([crown, rim]), fill=fill, pen=_EDGE)
