"""Designs a repair: the least CFRP, in whole plies, that passes as written and under the cautious answers."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from scenarios.assessment.cautious import CautiousAnswers
from scenarios.assessment.judgement import judge
from scenarios.assessment.read_inputs import Preparer
from scenarios.assessment.uncertain_inputs import disagreeing_medians
from scenarios.errors import ScenarioError
from scenarios.format.scenario import Scenario, single_run
from scenarios.study.design_verdicts import Tried, Verdicts, tried_in_full
from simulate.design.inputs import Ply, RepairDesign
from simulate.design.layout import GRID_MM, Layout, member_values, room_for
from simulate.design.search import SAME_VOLUME, Outcome, StackSearch
from simulate.facts.messages import Message
from simulate.members.axial import AxialMember
from simulate.members.girder import GirderMember
from simulate.members.questions import CAUTIOUS_BONDING_C
from simulate.monte_carlo.lanes import usable_cores
from simulate.monte_carlo.workers import Progress, Workers
from simulate.results.bond import BondResult
from simulate.results.design import Cut, DesignOption, DesignResult, PlyInput

_NOTHING = Message("design.do-nothing", "No repair")
# How many layouts a whole design may try, by the member's type. They are counted, and not timed, so that every
# computer finds the same repair.
_MOST_LAYOUTS = {"axial": 700, "girder": 180}
# The share of those after which the first round starts no further descent
_DESCENT_SHARE = 0.65
# How many more go to a ply with which the first round found nothing
_MOST_IN_VAIN = 15
# About how long one core takes over a layout
_SECONDS_PER_LAYOUT = {"axial": 0.06, "girder": 0.7}
# Uncertain inputs of these tables do not apply to the member as it stands.
_OF_A_REPAIR = ("member.", "bond.", "member_temperature.", "climate.")
_BONDING_KEY = "member.bonding_temperature_c"
_OF_THE_PLATE = ("member.cfrp.", "member.adhesive.", "member.stiffness_ratio", _BONDING_KEY)


@dataclass
class _PlySearch:
    """The search with one kind of ply."""

    name: str
    ply: Ply
    member: AxialMember | GirderMember
    design: RepairDesign
    verdicts: Verdicts
    tried: dict[Layout, Tried] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.stacks = StackSearch(room_for(self.member, self.design, self.ply), self._ask_verdict)

    def values(self, layout: Layout) -> dict[str, Any]:
        """The dotted keys and values that put a layout in place of any other plate."""
        return _without_plate(self.member) | member_values(self.member, self.ply, layout)

    def _ask_verdict(self, layout: Layout) -> Outcome:
        # Once a layout has passed, the nearest of those that fail is of no interest.
        tried = self.verdicts.tried(self.values(layout), wants_shortfall=self.stacks.best is None)
        if tried is None:
            return Outcome(passes=False, steel_passes=False)
        self.tried[layout] = tried
        return tried.outcome

    @property
    def layout(self) -> Layout | None:
        """The best layout that passes, or else the nearest. None if every one was refused."""

        def distance(layout: Layout) -> tuple[float, bool, int]:
            # A check that no layout changes gives many the same shortfall.
            tried = self.tried[layout]
            return tried.shortfall, not tried.outcome.steel_passes, layout.ply_area_mm2

        return self.stacks.best or min(self.tried, key=distance, default=None)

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


def _option(name: str, tried: Tried, sizes: dict[str, Any]) -> DesignOption:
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
    """The scenario of a design, without the design and with no plate on its member.

    The member's uncertain inputs are not drawn. If it passes as written but not at their medians, it takes those.
    """
    bare = _without_repair(scenario)
    of_bare_member = {
        key: drawn
        for key, drawn in scenario.uncertainty.items()
        if key.startswith("member.") and not key.startswith(_OF_THE_PLATE)
    }
    medians = disagreeing_medians(scenario, of_bare_member)
    if not medians:
        return bare
    preparer = Preparer()

    def fails(candidate: Scenario) -> bool:
        return CautiousAnswers(judge(preparer.prepare(single_run(candidate)))).fails

    at_medians = _without_repair(scenario.with_values(medians))
    return at_medians if fails(at_medians) and not fails(bare) else bare


def _without_repair(scenario: Scenario) -> Scenario:
    """The scenario without its design, its plate and the uncertain inputs that a repair brings."""
    member = scenario.member
    uncertainty = {key: drawn for key, drawn in scenario.uncertainty.items() if not key.startswith(_OF_A_REPAIR)}
    values: dict[str, Any] = {"design": None, "bond": {}, "uncertainty": _dumped(uncertainty)}
    if isinstance(member, GirderMember):
        return scenario.with_values(values | {"member.cfrp": None, "member.sizing": None})
    assert isinstance(member, AxialMember)
    if member.corrosion is not None or member.steel.end_share > 1:
        # Only a tie is checked against its stress before corrosion, and at a smaller section beyond the plate.
        no_plate = {"member.cfrp": {}, "member.adhesive": {}, "member.stiffness_ratio": 0}
        return scenario.with_values(values | no_plate)
    steel = member.steel.model_dump(include={"yield_mpa"}, exclude_none=True)
    plain: dict[str, Any] = {"type": "plain", "steel": steel}
    # A permanent load that was left out stays left out, so that the verdict lists it.
    if member.bare_dead_stress_mpa or "dead_stress_mpa" in member.model_fields_set:
        plain["dead_stress_mpa"] = member.bare_dead_stress_mpa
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
        tried = search.verdicts.tried(search.values(layout) | {_BONDING_KEY: bonding_c}, wants_shortfall=False)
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
    limits_c = (min(coldest_c, own_c), max(hottest_c, own_c))
    from_c, to_c = search.verdicts.side_by_side([partial(furthest_c, limit_c) for limit_c in limits_c])
    return from_c, to_c


def _too_short_mm(search: _PlySearch) -> int:
    """The longest plate whose end leaves a girder's bare steel failing, or 0. It is the same for every ply."""
    if not isinstance(search.member, GirderMember):
        return 0
    room = search.stacks.room

    def is_long_enough(length_mm: int) -> bool:
        layout = Layout(plies=1, steps=1, width_mm=room.width_mm, top_length_mm=length_mm, step_mm=GRID_MM)
        return not search.verdicts.is_too_short(search.values(layout))

    lengths_mm = range(0, room.length_mm + 1, GRID_MM)
    first_long_enough = bisect_left(lengths_mm, True, lo=1, key=is_long_enough)
    return lengths_mm[first_long_enough - 1]


def _least_volume_mm3(search: _PlySearch) -> float:
    """The volume of the best layout so far; infinite if none has passed."""
    best = search.stacks.best
    return math.inf if best is None else best.ply_area_mm2 * search.ply.thickness_mm


def _search_all(searches: list[_PlySearch], verdicts: Verdicts, most_layouts: int) -> None:
    """Descend with every ply, and then spend the layouts that are left, most of them on the plies that do best.

    The searches learn from each other only between rounds, so the answer does not depend on which is quicker.
    """
    all_stacks = [search.stacks for search in searches]
    finding_length = partial(_too_short_mm, min(searches, key=lambda search: search.ply.thickness_mm))
    first_tasks: list[Callable[[], int | None]] = [finding_length, *(stacks.find_fewest_plies for stacks in all_stacks)]
    too_short_mm, *_ = verdicts.side_by_side(first_tasks)
    for stacks in all_stacks:
        stacks.too_short_mm = too_short_mm or 0
    layouts_each = int(_DESCENT_SHARE * most_layouts / len(searches))
    verdicts.side_by_side([partial(stacks.descend, layouts_each) for stacks in all_stacks])
    in_vain = [stacks for stacks in all_stacks if stacks.best is None]
    verdicts.side_by_side([partial(stacks.refine, len(stacks.outcomes) + _MOST_IN_VAIN) for stacks in in_vain])

    while True:
        left = most_layouts - sum(len(stacks.outcomes) for stacks in all_stacks)
        best_first = [search.stacks for search in sorted(searches, key=_least_volume_mm3)]
        unfinished = [stacks for stacks in best_first if stacks.best is not None and not stacks.is_exhausted]
        if left <= 0 or not unfinished:
            return
        tasks = []
        for stacks in unfinished:
            share = left if stacks is unfinished[-1] else math.ceil(left / 2)
            left -= share
            tasks.append(partial(stacks.refine, len(stacks.outcomes) + share))
        verdicts.side_by_side(tasks)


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


def _ply_input(name: str, ply: Ply) -> PlyInput:
    """What the note lists of a ply."""
    return PlyInput(name=name, **ply.model_dump(include=set(PlyInput.model_fields) - {"name"}))


def _cores(scenario: Scenario, workers: int | None) -> int:
    """The cores that a design can keep busy, which is one for each ply."""
    assert scenario.design is not None
    return min(workers or usable_cores(), len(scenario.design.plies_by_name))


def design_seconds(scenario: Scenario, workers: int) -> float:
    """About how long the search for the scenario's repair takes, if it uses all its allowance."""
    kind = scenario.member.type
    return _MOST_LAYOUTS[kind] * _SECONDS_PER_LAYOUT[kind] / math.sqrt(_cores(scenario, workers))


def design_repair(
    scenario: Scenario, preparer: Preparer, workers: int | None = None, progress: Progress | None = None
) -> DesignResult:
    """Find the best repair with each ply, and choose among them and doing nothing.

    It uses so many of this machine's cores, by default all. `progress` is told the repairs tried, and about how many
    will be.
    """
    design = scenario.design
    member = scenario.member
    assert design is not None
    assert isinstance(member, AxialMember | GirderMember)
    prepared = preparer.prepare(with_some_repair(single_run(scenario)))
    bare = tried_in_full(judge(preparer.prepare(as_it_stands(single_run(scenario)))))
    most_layouts = _MOST_LAYOUTS[member.type]
    with Workers(_cores(scenario, workers)) as pool:
        verdicts = Verdicts(prepared, pool, most_layouts, progress)
        searches = []
        if not bare.outcome.passes:
            searches = [_PlySearch(name, ply, member, design, verdicts) for name, ply in design.plies_by_name.items()]
            _search_all(searches, verdicts, most_layouts)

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
        ply_inputs=[_ply_input(name, ply) for name, ply in design.plies_by_name.items()],
        are_plies_typical=design.plies is None,
    )


def bond_as_designed(bond: BondResult | None, design: DesignResult) -> BondResult | None:
    """The bond's result, without a best bonding temperature that lies outside the design's own range.

    That advice is for the scenario as written, and the range holds under the cautious answers too.
    """
    if bond is None or bond.best_bonding_temperature_c is None or design.bonding_range_c is None:
        return bond
    coldest_c, hottest_c = design.bonding_range_c
    if coldest_c <= bond.best_bonding_temperature_c <= hottest_c:
        return bond
    return bond.model_copy(update={"best_bonding_temperature_c": None, "best_bonding_use": None})


def as_designed(scenario: Scenario, design: DesignResult) -> Scenario:
    """The scenario with the chosen repair, or with none if none is needed."""
    return repaired(scenario, design.values) if design.plies else as_it_stands(scenario)
