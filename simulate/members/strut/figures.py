"""The strut's chart, and its cross-section."""

import numpy as np
import pandas as pd

from simulate.assessment.sections import Point, outlines
from simulate.facts.messages import Message
from simulate.members.strut.inputs import Strut
from simulate.members.strut.mechanics.curve import TESTS, Column, safety_factor, strength_ratio
from simulate.members.strut.mechanics.section import angle_part, ply_parts
from simulate.results.member import Chart, Outline


def cross_section(strut: Strut) -> list[Outline]:
    """Return the outlines of the angle and its plies, or none if their sizes are not given."""
    if strut.cfrp.plies is None:
        return []
    return outlines([angle_part(strut.steel), *ply_parts(strut, strut.cfrp.plies)])


def _failure_point(specimen: Column, load_kn: float) -> Point:
    """Return where a test lies on the chart: its relative slenderness, and its strength over its yield stress."""
    return specimen.relative_slenderness, 1000 * load_kn / specimen.area_mm2 / specimen.yield_mpa


def _strength_point(column: Column) -> Point:
    return column.relative_slenderness, column.strength_mpa / column.yield_mpa


def strut_chart(bare: Column, strengthened: Column) -> Chart:
    """Return the strut curve with this strut and the published tests on it.

    Both axes are relative, so that tests on one angle can stand beside any other.
    """
    reach = max(2.0, 1.1 * bare.relative_slenderness, 1.1 * strengthened.relative_slenderness)
    slendernesses = [*np.linspace(0, 1, 25), *np.geomspace(1, reach, 41)[1:]]
    curve = [(slenderness, float(strength_ratio(slenderness))) for slenderness in slendernesses]
    allowable = [(slenderness, ratio / safety_factor(slenderness)) for slenderness, ratio in curve]
    bare_tests = [_failure_point(test.bare, test.bare_kn) for test in TESTS]
    strengthened_tests = [_failure_point(test.strengthened, test.strengthened_kn) for test in TESTS]
    lines = {
        Message("strut.curve", "Strut curve"): curve,
        Message("strut.allowable-curve", "AIJ long-term allowable"): allowable,
    }
    markers = {
        Message("strut.bare-tests", "Published tests, bare"): bare_tests,
        Message("strut.strengthened-tests", "Published tests, strengthened"): strengthened_tests,
        Message("strut.bare-point", "This strut, bare"): [_strength_point(bare)],
        Message("strut.strengthened-point", "This strut, strengthened"): [_strength_point(strengthened)],
    }
    series = lines | markers
    rows = [(str(name), x, y) for name, points in series.items() for x, y in points]
    return Chart(
        name="strut_curve",
        title=Message("strut.curve", "Strut curve"),
        caption=Message(
            "strut.curve-caption",
            "Tests by Tamai and others on L-50x50x4. Each point is scaled by its own yield stress: here "
            "{bare_mpa:.0f} MPa bare and an equivalent {strengthened_mpa:.0f} MPa strengthened.",
            bare_mpa=bare.yield_mpa,
            strengthened_mpa=strengthened.yield_mpa,
        ),
        x_label=Message("strut.slenderness-axis", "Slenderness / limit slenderness"),
        y_label=Message("strut.strength-axis", "Strength / yield stress"),
        data=pd.DataFrame(rows, columns=["series", "x", "y"]),
        series=list(series),
        markers=list(markers),
    )
