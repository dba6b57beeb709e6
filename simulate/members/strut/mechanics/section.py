"""The cross-section of an angle with plies on the outer face of each leg. The heel is at the origin."""

import math
from dataclasses import replace

from simulate.assessment.sections import Part, Point, rectangle
from simulate.members.strut.inputs import AngleSteel, Strut

_ARC_SEGMENTS = 24


def angle_part(steel: AngleSteel) -> Part:
    """Return the angle as a polygon with rounded root and toes. The scenario must give its sizes."""
    assert steel.thickness_mm is not None
    across_mm, up_mm = steel.legs_mm
    thickness_mm = steel.thickness_mm
    root_mm = steel.root_radius_mm
    toe_mm = steel.toe_radius_mm
    inner_edge = [
        *_arc((across_mm - toe_mm, thickness_mm - toe_mm), toe_mm, 0, 90),
        *_arc((thickness_mm + root_mm, thickness_mm + root_mm), root_mm, 270, 180),
        *_arc((thickness_mm - toe_mm, up_mm - toe_mm), toe_mm, 0, 90),
    ]
    return Part("steel", [(0.0, 0.0), (across_mm, 0.0), *inner_edge, (0.0, up_mm)], steel.modulus_mpa)


def _arc(centre: Point, radius_mm: float, start_deg: float, end_deg: float) -> list[Point]:
    """Return points along a circular arc. With no radius it is its centre, a sharp corner."""
    if not radius_mm:
        return [centre]
    step_deg = (end_deg - start_deg) / _ARC_SEGMENTS
    angles = (math.radians(start_deg + index * step_deg) for index in range(_ARC_SEGMENTS + 1))
    return [(centre[0] + radius_mm * math.cos(at), centre[1] + radius_mm * math.sin(at)) for at in angles]


def ply_parts(strut: Strut, plies: int) -> list[Part]:
    """Return the polygons of this many plies on each leg, each on its own glue line. The adhesive only spaces them."""
    across_mm, up_mm = strut.steel.legs_mm
    on_level_leg = _plies_under_leg(strut, across_mm, plies)
    on_upright_leg = [_mirrored(part) for part in _plies_under_leg(strut, up_mm, plies)]
    return on_level_leg + on_upright_leg


def _plies_under_leg(strut: Strut, leg_mm: float, plies: int) -> list[Part]:
    """Return the glue lines and plies under a leg that lies along x, from the steel outward."""
    cfrp = strut.cfrp
    assert cfrp.width_mm is not None
    assert cfrp.ply_thickness_mm is not None
    glue_mm = strut.adhesive.thickness_mm
    centre_mm = leg_mm / 2 if cfrp.heel_distance_mm is None else cfrp.heel_distance_mm + cfrp.width_mm / 2
    parts = []
    for number in range(1, plies + 1):
        outer_mm = -number * (glue_mm + cfrp.ply_thickness_mm)
        plate = rectangle(cfrp.width_mm, cfrp.ply_thickness_mm, outer_mm, centre_mm)
        glue = rectangle(cfrp.width_mm, glue_mm, outer_mm + cfrp.ply_thickness_mm, centre_mm)
        parts += [Part("adhesive", glue), Part("cfrp", plate, cfrp.modulus_mpa)]
    return parts


def _mirrored(part: Part) -> Part:
    """Return the part with x and y exchanged."""
    return replace(part, points_mm=[(y, x) for x, y in part.points_mm])
