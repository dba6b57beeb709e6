"""Elastic properties of cross-sections made of polygons. Units are N and mm, with y upward."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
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
        """The smaller principal rigidity."""
        mean = (self.rigidity_nmm2 + self.lateral_rigidity_nmm2) / 2
        return mean - math.hypot(self.rigidity_nmm2 - mean, self.product_nmm2)

    def strain_gradient(self, force_n: float, at_mm: Point) -> Point:
        """Change of strain a millimetre along x and along y under a tensile force at `at_mm`."""
        x_mm, y_mm = at_mm[0] - self.centroid_x_mm, at_mm[1] - self.centroid_y_mm
        scale = force_n / (self.rigidity_nmm2 * self.lateral_rigidity_nmm2 - self.product_nmm2**2)
        return (
            scale * (x_mm * self.rigidity_nmm2 - y_mm * self.product_nmm2),
            scale * (y_mm * self.lateral_rigidity_nmm2 - x_mm * self.product_nmm2),
        )

    def strain(self, force_n: float, at_mm: Point, point_mm: Point) -> float:
        """Strain at `point_mm` under a tensile force at `at_mm`, the member being free to bend."""
        along_x, along_y = self.strain_gradient(force_n, at_mm)
        return (
            force_n / self.axial_n
            + along_x * (point_mm[0] - self.centroid_x_mm)
            + along_y * (point_mm[1] - self.centroid_y_mm)
        )


def rectangle(width_mm: float, height_mm: float, bottom_mm: float, centre_x_mm: float = 0.0) -> list[Point]:
    """Corners of an upright rectangle."""
    left, right, top = centre_x_mm - width_mm / 2, centre_x_mm + width_mm / 2, bottom_mm + height_mm
    return [(left, bottom_mm), (right, bottom_mm), (right, top), (left, top)]


def polygon_section(points_mm: Sequence[Point], modulus_mpa: float = 1.0) -> Section:
    """Stiffness of a simple polygon, listed in either direction, by Green's theorem."""
    # Measuring from a corner keeps a thin plate far from the origin accurate.
    origin_x, origin_y = points_mm[0]
    corners = [(x - origin_x, y - origin_y) for x, y in points_mm]
    area = first_x = first_y = second_x = second_y = product = 0.0
    for (x0, y0), (x1, y1) in zip(corners, corners[1:] + corners[:1], strict=True):
        cross = x0 * y1 - x1 * y0
        area += cross / 2
        first_x += cross * (x0 + x1) / 6
        first_y += cross * (y0 + y1) / 6
        second_x += cross * (x0 * x0 + x0 * x1 + x1 * x1) / 12
        second_y += cross * (y0 * y0 + y0 * y1 + y1 * y1) / 12
        product += cross * (2 * x0 * y0 + x0 * y1 + x1 * y0 + 2 * x1 * y1) / 24
    x, y = first_x / area, first_y / area
    scale = math.copysign(modulus_mpa, area)
    return Section(
        axial_n=scale * area,
        centroid_x_mm=origin_x + x,
        centroid_y_mm=origin_y + y,
        rigidity_nmm2=scale * (second_y - area * y * y),
        lateral_rigidity_nmm2=scale * (second_x - area * x * x),
        product_nmm2=scale * (product - area * x * y),
    )


def combine(sections: Iterable[Section]) -> Section:
    """Sections that bend as one, by the parallel-axis theorem."""
    pieces = list(sections)
    axial_n = sum(piece.axial_n for piece in pieces)
    x = sum(piece.axial_n * piece.centroid_x_mm for piece in pieces) / axial_n
    y = sum(piece.axial_n * piece.centroid_y_mm for piece in pieces) / axial_n
    rigidity = lateral = product = 0.0
    for piece in pieces:
        dx, dy = piece.centroid_x_mm - x, piece.centroid_y_mm - y
        rigidity += piece.rigidity_nmm2 + piece.axial_n * dy * dy
        lateral += piece.lateral_rigidity_nmm2 + piece.axial_n * dx * dx
        product += piece.product_nmm2 + piece.axial_n * dx * dy
    return Section(axial_n, x, y, rigidity, lateral, product)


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
    """Stiffness of perfectly bonded parts whose plane sections stay plane."""
    return combine(part.section for part in parts)


def outlines(parts: Iterable[Part]) -> list[Outline]:
    """The parts as the report draws them, later ones on top."""
    return [part.outline for part in parts]
