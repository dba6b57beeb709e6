"""Elastic properties of cross-sections made of polygons. Units are N and mm, with y upward."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from simulate.results.member import Outline

Point = tuple[float, float]
Material = Literal["steel", "cfrp", "aluminium", "adhesive", "concrete", "other", "crack"]


@dataclass(frozen=True)
class Section:
    """Stiffness about the stiffness-weighted centroid. With a modulus of 1 these are areas and inertias."""

    axial_n: float
    centroid_x_mm: float
    centroid_y_mm: float
    # Integrals of E y^2 (bending about the horizontal axis), E x^2 and E x y.
    rigidity_nmm2: float = 0.0
    lateral_rigidity_nmm2: float = 0.0
    product_nmm2: float = 0.0

    @property
    def weak_rigidity_nmm2(self) -> float:
        """The smaller principal rigidity, from Mohr's circle."""
        centre = (self.rigidity_nmm2 + self.lateral_rigidity_nmm2) / 2
        radius = math.hypot(self.rigidity_nmm2 - centre, self.product_nmm2)
        return centre - radius

    def strain_gradient(self, force_n: float, at_mm: Point) -> Point:
        """Return the change of strain per millimetre, along x and along y, under a tensile force at `at_mm`."""
        arm_x_mm = at_mm[0] - self.centroid_x_mm
        arm_y_mm = at_mm[1] - self.centroid_y_mm
        determinant = self.rigidity_nmm2 * self.lateral_rigidity_nmm2 - self.product_nmm2**2
        scale = force_n / determinant
        along_x = scale * (arm_x_mm * self.rigidity_nmm2 - arm_y_mm * self.product_nmm2)
        along_y = scale * (arm_y_mm * self.lateral_rigidity_nmm2 - arm_x_mm * self.product_nmm2)
        return along_x, along_y

    def strain(self, force_n: float, at_mm: Point, point_mm: Point) -> float:
        """Return the strain at `point_mm` under a tensile force at `at_mm`. The member is free to bend."""
        along_x, along_y = self.strain_gradient(force_n, at_mm)
        return (
            force_n / self.axial_n
            + along_x * (point_mm[0] - self.centroid_x_mm)
            + along_y * (point_mm[1] - self.centroid_y_mm)
        )


def rectangle(width_mm: float, height_mm: float, bottom_mm: float, centre_x_mm: float = 0.0) -> list[Point]:
    """Return the corners of an upright rectangle, anticlockwise from the bottom left."""
    left_mm = centre_x_mm - width_mm / 2
    right_mm = centre_x_mm + width_mm / 2
    top_mm = bottom_mm + height_mm
    return [(left_mm, bottom_mm), (right_mm, bottom_mm), (right_mm, top_mm), (left_mm, top_mm)]


def polygon_section(points_mm: Sequence[Point], modulus_mpa: float = 1.0) -> Section:
    """Return the stiffness of a simple polygon, by Green's theorem. Its corners may run in either direction."""
    # Measuring from a corner keeps a thin plate far from the origin accurate.
    origin_x, origin_y = points_mm[0]
    corners = [(x - origin_x, y - origin_y) for x, y in points_mm]
    # Integrals over the area of 1, x, y, x^2, y^2 and x y
    area = first_x = first_y = second_x = second_y = product = 0.0
    for (x0, y0), (x1, y1) in pairwise([*corners, corners[0]]):
        cross = x0 * y1 - x1 * y0
        area += cross / 2
        first_x += cross * (x0 + x1) / 6
        first_y += cross * (y0 + y1) / 6
        second_x += cross * (x0 * x0 + x0 * x1 + x1 * x1) / 12
        second_y += cross * (y0 * y0 + y0 * y1 + y1 * y1) / 12
        product += cross * (2 * x0 * y0 + x0 * y1 + x1 * y0 + 2 * x1 * y1) / 24
    centroid_x = first_x / area
    centroid_y = first_y / area
    # Clockwise corners make every integral negative.
    signed_modulus_mpa = math.copysign(modulus_mpa, area)
    return Section(
        axial_n=signed_modulus_mpa * area,
        centroid_x_mm=origin_x + centroid_x,
        centroid_y_mm=origin_y + centroid_y,
        rigidity_nmm2=signed_modulus_mpa * (second_y - area * centroid_y * centroid_y),
        lateral_rigidity_nmm2=signed_modulus_mpa * (second_x - area * centroid_x * centroid_x),
        product_nmm2=signed_modulus_mpa * (product - area * centroid_x * centroid_y),
    )


def combine(sections: Iterable[Section]) -> Section:
    """Return the stiffness of sections that bend as one, by the parallel-axis theorem."""
    pieces = list(sections)
    axial_n = sum(piece.axial_n for piece in pieces)
    centroid_x_mm = sum(piece.axial_n * piece.centroid_x_mm for piece in pieces) / axial_n
    centroid_y_mm = sum(piece.axial_n * piece.centroid_y_mm for piece in pieces) / axial_n
    rigidity_nmm2 = lateral_nmm2 = product_nmm2 = 0.0
    for piece in pieces:
        arm_x_mm = piece.centroid_x_mm - centroid_x_mm
        arm_y_mm = piece.centroid_y_mm - centroid_y_mm
        rigidity_nmm2 += piece.rigidity_nmm2 + piece.axial_n * arm_y_mm * arm_y_mm
        lateral_nmm2 += piece.lateral_rigidity_nmm2 + piece.axial_n * arm_x_mm * arm_x_mm
        product_nmm2 += piece.product_nmm2 + piece.axial_n * arm_x_mm * arm_y_mm
    return Section(axial_n, centroid_x_mm, centroid_y_mm, rigidity_nmm2, lateral_nmm2, product_nmm2)


@dataclass(frozen=True)
class Part:
    """A polygon of one material. A modulus of 0 draws it without counting its stiffness."""

    material: Material
    points_mm: Sequence[Point]
    modulus_mpa: float = 0.0

    @property
    def section(self) -> Section:
        return polygon_section(self.points_mm, self.modulus_mpa)

    @property
    def outline(self) -> Outline:
        return Outline(material=self.material, points_mm=list(self.points_mm))


def transformed_section(parts: Iterable[Part]) -> Section:
    """Return the stiffness of perfectly bonded parts whose plane sections stay plane."""
    return combine(part.section for part in parts)


def outlines(parts: Iterable[Part]) -> list[Outline]:
    """Return the parts as the report draws them, later ones on top."""
    return [part.outline for part in parts]
