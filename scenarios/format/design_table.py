"""What a scenario must give before a repair can be designed for it."""

from typing import TYPE_CHECKING, Any

from scenarios.errors import ScenarioError
from scenarios.format.study_tables import is_inventory
from simulate.design.inputs import RepairDesign
from simulate.facts.messages import Message
from simulate.members.axial import AxialMember
from simulate.members.girder import GirderMember

if TYPE_CHECKING:
    from scenarios.format.scenario import Scenario


def with_bare_tie(tables: dict[str, Any]) -> dict[str, Any]:
    """Return the tables, in which a tie that waits for its design and gives no CFRP has a stiffness ratio of 0."""
    member = tables.get("member")
    if tables.get("design") is None or not isinstance(member, dict) or member.get("type") != "axial":
        return tables
    cfrp = member.get("cfrp")
    has_area = isinstance(cfrp, dict) and cfrp.get("area_mm2") is not None
    if member.get("stiffness_ratio") is None and not has_area:
        return tables | {"member": member | {"stiffness_ratio": 0}}
    if member.get("stiffness_ratio") == 0 and has_area:
        return tables | {"member": member | {"stiffness_ratio": None}}
    return tables


def check_design(scenario: "Scenario", design: RepairDesign) -> None:
    """Refuse a [design] that the rest of the scenario cannot support."""
    member = scenario.member
    if not isinstance(member, AxialMember | GirderMember):
        cause = Message(
            "design.other-member", 'is for a tie (type = "axial") or a girder; change the member or remove it'
        )
        raise ScenarioError(cause, key="design")
    if scenario.solve is not None or is_inventory(scenario.sweep):
        cause = Message("design.with-study", "cannot be combined with [solve] or an inventory; remove one of them")
        raise ScenarioError(cause, key="design")
    if scenario.climate is None:
        cause = Message("design.no-climate", 'missing; the bond of a repair needs it, for instance with site = "tokyo"')
        raise ScenarioError(cause, key="climate")
    if scenario.loads and scenario.required_life_years is None:
        cause = Message("design.no-required-life", "missing; a repair is designed for a life, such as 50 years")
        raise ScenarioError(cause, key="required_life_years")
    if scenario.loads and scenario.detail.curve is None:
        cause = Message("design.no-curve", 'missing; a design needs an S-N curve, such as curve = "JSSC:G"')
        raise ScenarioError(cause, key="detail.curve")
    _check_loads_respond(scenario)
    if isinstance(member, AxialMember):
        _check_tie(scenario, member, design)
    else:
        _check_girder(scenario, design)


def _check_loads_respond(scenario: "Scenario") -> None:
    """Refuse a stress or a life that is given for the repaired member, since no design could change it."""
    for index, load in enumerate(scenario.loads):
        if load.stress_in == "strengthened":
            cause = Message(
                "design.strengthened-stress", 'a design needs the stress before the repair; give it as "bare"'
            )
            raise ScenarioError(cause, key=f"loads.{index}.stress_in")
    by_hand = scenario.superposition
    if by_hand is not None and (by_hand.base_life_years or by_hand.peak_stress_range_mpa):
        cause = Message(
            "design.hand-values", "a base life or peak given by hand holds for one repair only; use [[loads]]"
        )
        raise ScenarioError(cause, key="superposition")


def _check_tie(scenario: "Scenario", tie: AxialMember, design: RepairDesign) -> None:
    """Refuse to design the repair of a tie if the scenario lacks an input that the design needs."""
    if tie.steel.area_mm2 is None:
        cause = Message("design.no-area", "missing; a design needs the area of steel that remains")
        raise ScenarioError(cause, key="member.steel.area_mm2")
    if design.covered_mm is None:
        cause = Message("design.no-covered", "missing; give the length of the damage, which every ply must cover")
        raise ScenarioError(cause, key="design.covered_mm")
    if not scenario.loads and tie.corrosion is None:
        cause = Message("design.tie-unloaded", "missing; give the traffic, or member.corrosion with its design stress")
        raise ScenarioError(cause, key="loads")


def _check_girder(scenario: "Scenario", design: RepairDesign) -> None:
    """Refuse to design the repair of a girder if the scenario lacks an input that the design needs."""
    girder = scenario.member
    assert isinstance(girder, GirderMember)
    if not scenario.loads and girder.live_moment_knm is None and girder.four_point is None:
        cause = Message("design.girder-unloaded", "missing; give the traffic, or member.live_moment_knm")
        raise ScenarioError(cause, key="loads")
    for index, ply in enumerate(design.plies or ()):
        if ply.rupture_strain is None:
            cause = Message("design.no-rupture-strain", "missing; a girder's plies need it, such as 0.0033")
            raise ScenarioError(cause, key=f"design.plies.{index}.rupture_strain")
