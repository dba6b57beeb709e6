"""Designs a repair: the least CFRP, in whole plies, that passes as written and under the cautious answers."""

import math
from dataclasses import dataclass, field
from typing import Any

from scenarios.assessment.cautious import CautiousAnswers
from scenarios.assessment.judgement import Judgement, judge, judge_with
from scenarios.assessment.read_inputs import Prepared, Preparer
from scenarios.errors import ScenarioError
from scenarios.format.scenario import Scenario, single_run
from simulate.design.inputs import Ply, RepairDesign
from simulate.design.layout import GRID_MM, Layout, member_values, room_for
from simulate.design.search import SAME_VOLUME, Outcome, StackSearch
from simulate.facts.messages import Message
from simulate.life.verdict import REQUIRED_LIFE
from simulate.members.axial import AxialMember
from simulate.members.girder import GirderMember
from simulate.members.questions import CAUTIOUS_BONDING_C
from simulate.results.design import Cut, DesignOption, DesignResult
from simulate.results.life import Verdict
from simulate.results.member import Check

_NOTHING = Message("design.do-nothing", "No repair")
# How many layouts a whole design may try, by the member's type. They are counted, and not timed, so that every
# computer finds the same repair.
_MOST_LAYOUTS = {"axial": 700, "girder": 160}
# Of those, how many go to a ply with which the first round found nothing
_MOST_IN_VAIN = 15
# Uncertain inputs of these tables do not apply to the member as it stands.
_OF_A_REPAIR = ("member.", "bond.", "member_temperature.", "climate.")
# The starts of the keys of checks that depend on how the plies are stacked, and not only on their cross-section
_NOT_OF_THE_STEEL = ("bond.", "adhesive.", "girder.adhesive", "range.", REQUIRED_LIFE.id)
_BONDING_KEY = "member.bonding_temperature_c"


@dataclass(frozen=True)
class _Tried:
    """What is kept of one repair's verdicts, as written and under the cautious answers."""

    outcome: Outcome
    as_written: Verdict
    worst_check: Check | None
    # How far it is from passing; it only orders those that fail.
    shortfall: float


def _utilisation(check: Check) -> float:
    """Demand over capacity, kept on the side of 1 that the check's outcome is on."""
    if check.demand is None or (check.capacity is not None and check.capacity <= 0):
        return 0.0 if check.passes else math.inf
    ratio = 0.0 if check.capacity is None else check.demand / check.capacity
    return min(ratio, 1.0) if check.passes else max(ratio, 1.0 + 1e-9)


def _steel_utilisations(judgement: Judgement) -> list[float]:
    """The utilisations that a larger cross-section of CFRP would lower: the steel's checks, and its life."""
    checks = [check for check in judgement.checks if not check.key.startswith(_NOT_OF_THE_STEEL)]
    utilisations = [_utilisation(check) for check in checks]
    required_years = judgement.prepared.scenario.required_life_years
    years = [life.design_years for life in judgement.lives if life.design_years is not None]
    if required_years and years:
        utilisations.append(required_years / min(years) if min(years) else math.inf)
    return utilisations


def _tried(as_written: Judgement) -> _Tried:
    """Judge a repair under the cautious answers too, unless its steel already fails as written."""
    judgements = [as_written]
    fails = as_written.fails
    if max(_steel_utilisations(as_written), default=0.0) <= 1:
        cautious = CautiousAnswers(as_written)
        judgements = cautious.judgements
        fails = cautious.fails
    steel_utilisation = max((each for judgement in judgements for each in _steel_utilisations(judgement)), default=0.0)
    checks = []
    for judgement in judgements:
        # A life that is not established only follows from another check, which says more.
        is_established = judgement.verdict.governed_by != "not-established"
        checks += [check for check in judgement.checks if is_established or check.key != REQUIRED_LIFE.id]
    # The hot extreme is the same whatever is bonded, and its ratio to a temperature means nothing.
    telling = [check for check in checks if check.unit != "°C" or not check.passes]
    worst = max(telling, key=_utilisation, default=None)
    shortfall = max(steel_utilisation, _utilisation(worst) if worst else 0.0)
    return _Tried(Outcome(not fails, steel_utilisation <= 1), as_written.verdict, worst, shortfall)


@dataclass
class _PlySearch:
    """The search with one kind of ply."""

    name: str
    ply: Ply
    member: AxialMember | GirderMember
    design: RepairDesign
    # The scenario with some repair, and with its files read
    prepared: Prepared
    tried: dict[Layout, _Tried] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.stacks = StackSearch(room_for(self.member, self.design, self.ply), self._ask_verdict)

    def judged(self, layout: Layout, others: dict[str, Any]) -> _Tried | None:
        """The verdicts on a layout, with other keys changed too. None if the scenario would be refused."""
        values = _without_plate(self.member) | member_values(self.member, self.ply, layout) | others
        judgement = judge_with(self.prepared, values)
        return None if judgement is None else _tried(judgement)

    def _ask_verdict(self, layout: Layout) -> Outcome:
        tried = self.judged(layout, {})
        if tried is None:
            return Outcome(passes=False, steel_passes=False)
        self.tried[layout] = tried
        return tried.outcome

    @property
    def layout(self) -> Layout | None:
        """The best layout that passes, or else the nearest. None if every one was refused."""
        nearest = min(self.tried, key=lambda layout: (self.tried[layout].shortfall, layout.ply_area_mm2), default=None)
        return self.stacks.best or nearest

    def option(self) -> DesignOption:
        layout = self.layout
        if layout is None:
            return DesignOption(name=self.name, found=False)
        plies_per_step = layout.plies // layout.steps
        lengths_mm = [layout.length_mm - 2 * step * layout.step_mm for step in range(layout.steps)]
        sizes = {
            "plies": layout.plies,
            "ply_thickness_mm": self.ply.thickness_mm,
            "steps": layout.steps,
            "step_mm": layout.step_mm if layout.steps > 1 else None,
            "width_mm": layout.width_mm,
            "length_mm": layout.length_mm,
            "volume_mm3": layout.ply_area_mm2 * self.ply.thickness_mm,
            "cuts": [Cut(count=plies_per_step, width_mm=layout.width_mm, length_mm=cut_mm) for cut_mm in lengths_mm],
            "values": member_values(self.member, self.ply, layout),
            "is_least": self.stacks.is_exhausted,
        }
        return _option(self.name, self.tried[layout], sizes)


def _option(name: str, tried: _Tried, sizes: dict[str, Any]) -> DesignOption:
    worst = tried.worst_check
    return DesignOption(
        name=name,
        found=tried.outcome.passes,
        design_life_years=tried.as_written.design_life_years,
        governed_by=tried.as_written.governed_by,
        governing_check=worst.name if worst else None,
        governing_check_key=worst.key if worst else None,
        **sizes,
    )


def _without_plate(member: AxialMember | GirderMember) -> dict[str, Any]:
    """The dotted keys that take away any plate that the user gave, before a design's own values are entered."""
    if isinstance(member, GirderMember):
        return {"member.cfrp": {}, "member.sizing": None}
    return {"member.cfrp": {}, "member.stiffness_ratio": None}


def as_it_stands(scenario: Scenario) -> Scenario:
    """The scenario of a design, without the design and with no plate on its member."""
    member = scenario.member
    uncertainty = {key: drawn for key, drawn in scenario.uncertainty.items() if not key.startswith(_OF_A_REPAIR)}
    values: dict[str, Any] = {"design": None, "bond": {}, "uncertainty": _dumped(uncertainty)}
    if isinstance(member, GirderMember):
        return scenario.with_values(values | {"member.cfrp": None, "member.sizing": None})
    assert isinstance(member, AxialMember)
    if member.corrosion is not None:
        # Only a tie is checked against its stress before corrosion.
        no_plate = {"member.cfrp": {}, "member.adhesive": {}, "member.stiffness_ratio": 0}
        return scenario.with_values(values | no_plate)
    plain = {
        "type": "plain",
        "dead_stress_mpa": member.dead_stress_mpa,
        "steel": member.steel.model_dump(include={"yield_mpa"}, exclude_none=True),
    }
    return scenario.with_values(values | {"member": plain, "detail.location": None})


def _dumped(distributions: dict[str, Any]) -> dict[str, Any]:
    return {key: drawn.model_dump(mode="json", exclude_none=True) for key, drawn in distributions.items()}


def repaired(scenario: Scenario, values: dict[str, Any]) -> Scenario:
    """The scenario of a design, without the design and with the repair that these values give."""
    assert isinstance(scenario.member, AxialMember | GirderMember)
    return scenario.with_values({"design": None} | _without_plate(scenario.member) | values)


def _bonding_range_c(search: _PlySearch, layout: Layout) -> tuple[float, float]:
    """The whole degrees about the member's own bonding temperature within which a layout passes."""
    own_c = search.member.bonding_temperature_c

    def passes(bonding_c: float) -> bool:
        tried = search.judged(layout, {_BONDING_KEY: bonding_c})
        return tried is not None and tried.outcome.passes

    def furthest_c(limit_c: float) -> float:
        if passes(limit_c):
            return limit_c
        good_c = own_c
        bad_c = limit_c
        while abs(bad_c - good_c) > 1:
            middle_c = round((good_c + bad_c) / 2)
            if passes(middle_c):
                good_c = middle_c
            else:
                bad_c = middle_c
        return good_c

    coldest_c, hottest_c = CAUTIOUS_BONDING_C
    return furthest_c(min(coldest_c, own_c)), furthest_c(max(hottest_c, own_c))


def _search_all(searches: list[_PlySearch], most_layouts: int) -> None:
    """Descend with every ply, and then spend the layouts that are left on the plies that do best."""
    for search in searches:
        search.stacks.descend(most_layouts // (2 * len(searches)))

    def promise(search: _PlySearch) -> float:
        best = search.stacks.best
        return math.inf if best is None else best.ply_area_mm2 * search.ply.thickness_mm

    for done, search in enumerate(sorted(searches, key=promise)):
        left = most_layouts - sum(len(other.stacks.outcomes) for other in searches)
        is_last = done == len(searches) - 1
        share = left if is_last else 2 * left // 3
        if search.stacks.best is None:
            share = min(share, _MOST_IN_VAIN)
        search.stacks.refine(len(search.stacks.outcomes) + share)


def _chosen(options: list[DesignOption], searches: list[_PlySearch]) -> int:
    """The place of the option with the least CFRP, or with fewer plies and nearly as little; or else of the nearest."""
    passing = [option for option in options if option.found]
    if passing:
        least_mm3 = min(option.volume_mm3 for option in passing)
        nearly_least = [option for option in passing if option.volume_mm3 <= SAME_VOLUME * least_mm3]
        return options.index(min(nearly_least, key=lambda option: (option.plies, option.volume_mm3)))
    shortfalls = {}
    for place, search in enumerate(searches, start=1):
        if search.layout is not None:
            shortfalls[place] = search.tried[search.layout].shortfall
    return min(shortfalls, key=shortfalls.__getitem__, default=0)


def with_some_repair(scenario: Scenario) -> Scenario:
    """The scenario of a design, with one ply over all the room. Any fault in the inputs of a repair shows in it."""
    member = scenario.member
    assert scenario.design is not None
    assert isinstance(member, AxialMember | GirderMember)
    ply = min(scenario.design.plies_by_name.values(), key=lambda ply: ply.thickness_mm)
    room = room_for(member, scenario.design, ply)
    if room.least_top_length_mm > room.length_mm:
        cause = Message(
            "design.no-room", "leaves no room for plies cut to whole {grid_mm} mm; give more", grid_mm=GRID_MM
        )
        raise ScenarioError(cause, key="design.length_mm")
    layout = Layout(plies=1, steps=1, width_mm=room.width_mm, top_length_mm=room.length_mm, step_mm=GRID_MM)
    return repaired(scenario, member_values(member, ply, layout))


def design_repair(scenario: Scenario, preparer: Preparer) -> DesignResult:
    """Find the best repair with each ply, and choose among them and doing nothing."""
    design = scenario.design
    member = scenario.member
    assert design is not None
    assert isinstance(member, AxialMember | GirderMember)
    prepared = preparer.prepare(with_some_repair(single_run(scenario)))
    bare = _tried(judge(preparer.prepare(as_it_stands(single_run(scenario)))))
    searches = []
    if not bare.outcome.passes:
        plies = design.plies_by_name.items()
        searches = [_PlySearch(name, ply, member, design, prepared) for name, ply in plies]
        _search_all(searches, _MOST_LAYOUTS[member.type])

    options = [_option(_NOTHING, bare, {}), *(search.option() for search in searches)]
    chosen = _chosen(options, searches)
    bonding_range_c = None
    if chosen and options[chosen].found:
        search = searches[chosen - 1]
        assert search.layout is not None
        bonding_range_c = _bonding_range_c(search, search.layout)
    return DesignResult(
        found=options[chosen].found,
        plies=options[chosen].plies,
        values=options[chosen].values,
        options=options,
        chosen=chosen,
        bonding_range_c=bonding_range_c,
        width_mm=design.width_mm,
        length_mm=design.length_mm,
        covered_mm=design.covered_mm,
    )


def as_designed(scenario: Scenario, design: DesignResult) -> Scenario:
    """The scenario with the chosen repair, or with none if none is needed."""
    return repaired(scenario, design.values) if design.plies else as_it_stands(scenario)
