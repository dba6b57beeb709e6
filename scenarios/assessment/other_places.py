"""Lives elsewhere: the place on the member that governs, its other places, and its alternative repair."""

import math
from dataclasses import replace

from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.assessment.place_search import lives_that_may_govern, rank
from scenarios.assessment.site_temperatures import SiteTemperatures
from scenarios.assessment.steel_life import SteelLife
from simulate.assessment.assessment import ALTERNATIVE, Assessment
from simulate.facts.findings import Findings, sentences
from simulate.facts.messages import Message
from simulate.results.base import finite
from simulate.results.life import SteelResult
from simulate.sampling.distributions import Distribution, median

_FAR_SIDE = Message(
    "place.far-side",
    "Of its two sides, the worse is in the second half of the span, counted from the start of the influence line.",
)


def _warn_of_unplaced_stress(loaded: LoadedDetail, findings: Findings) -> None:
    """Warn where a stress in the strengthened member may be that of any of several places that have no span."""
    scenario = loaded.scenario
    if scenario.detail.location is not None or loaded.response.span is not None:
        return
    if not any(load.stress_in == "strengthened" for load in scenario.loads):
        return
    factors = [abs(place.response.live_stress_factor) for place in loaded.at_every_place()]
    if not math.isclose(min(factors), max(factors)):
        findings.warn(
            Message(
                "place.stress-taken-at-busiest",
                "Stress given for the strengthened member is taken as that of {place}, which has the most. "
                "If it is from another place, name that in detail.location.",
                place=scenario.member.locations[loaded.location],
            )
        )


def _is_alike(life: SteelLife, other: SteelLife) -> bool:
    """Whether two places have the same life and range of stress, but for rounding."""
    return all(map(math.isclose, rank(life), rank(other)))


def worst_at(life: SteelLife, location: str) -> SteelLife:
    """The life under the loads at a location of the same member, on the worse of its sides."""
    sides = [place for place in life.loaded.at_every_place() if place.location == location]
    return lives_that_may_govern(sides, life.site)[0]


def lives_by_place(loaded: LoadedDetail, site: SiteTemperatures | None, findings: Findings) -> list[SteelLife]:
    """The steel's life at each location that may govern, on the worse of its sides.

    The one to assess comes first: the location that is named, or else the one with the shortest life. Without a life
    under the loads it is that of `loaded`, which the loads were given for.
    """
    _warn_of_unplaced_stress(loaded, findings)
    given = SteelLife(loaded, site)
    others = [place for place in loaded.at_every_place() if place is not loaded]
    if not others or not loaded.scenario.loads or given.under_the_loads().design_years is None:
        return [given]

    is_named = loaded.scenario.detail.location is not None
    # A base life or a peak that is given by hand belongs to the place that the loads were given for.
    first = worst_at(given, loaded.location) if is_named and not given.rests_on_hand_values else given
    first_under_loads = first.under_the_loads()
    by_location: dict[str, SteelLife] = {}
    for life in lives_that_may_govern(others, site, [first_under_loads]):
        if life is first_under_loads or not _is_alike(life, first_under_loads):
            by_location.setdefault(life.loaded.location, life)
    if is_named or given.rests_on_hand_values:
        lives = [first, *(life for location, life in by_location.items() if location != loaded.location)]
    else:
        lives = list(by_location.values())

    assessed = lives[0].loaded
    if assessed.location != loaded.location:
        place = loaded.scenario.member.locations[assessed.location]
        findings.assume(
            Message("place.shortest-life", "The detail is taken at {place}, which has the shortest life.", place=place)
        )
    if assessed.is_far:
        findings.assume(_FAR_SIDE)
    return lives


def with_listed_places(lives: list[SteelLife]) -> list[SteelLife]:
    """The lives to report: the one assessed, any that is shorter, and those that the member always lists."""
    assessed = lives[0]
    under_loads = assessed.under_the_loads()
    if not assessed.loaded.scenario.loads or under_loads.design_years is None:
        return lives
    locations = [place.location for place in assessed.loaded.scenario.member.places if place.is_listed]
    shortest = min([under_loads, *lives[1:]], key=rank)
    locations.append(shortest.loaded.location)
    other_locations = [location for location in dict.fromkeys(locations) if location != assessed.loaded.location]
    others = [worst_at(under_loads, location) for location in other_locations]
    return [assessed, *(life for life in others if not _is_alike(life, under_loads))]


def with_shortest_bare_life(lives: list[SteelLife]) -> SteelResult | None:
    """The first place's result, with the shortest lives of all: with or without the plate, another may fail first."""
    assessed = lives[0].result
    bare_lives = [life.result.bare for life in lives if life.result and life.result.bare]
    if assessed is None or not bare_lives:
        return assessed
    shortest = min(bare_lives, key=lambda life: math.inf if life.years is None else life.years)
    elsewhere_years = min((life.design_years or 0.0 for life in lives[1:]), default=math.inf)
    is_shorter_elsewhere = elsewhere_years < (lives[0].design_years or 0.0)
    shorter_years = elsewhere_years if is_shorter_elsewhere else None
    return assessed.model_copy(update={"bare": shortest, "shorter_elsewhere_years": shorter_years})


def _at_medians(life: SteelLife, uncertain: dict[str, Distribution]) -> SteelLife:
    """The same detail with each uncertain input at its median."""
    if not uncertain:
        return life
    medians = {key: median(distribution) for key, distribution in uncertain.items()}
    return replace(life, loaded=life.loaded.with_numbers(medians))


def named_place_lives(lives: list[SteelLife]) -> list[SteelLife]:
    """The lives that go under their place's name. The usual place is left out where it is the one assessed."""
    assessed = lives[0]
    named = lives[1:]
    if assessed.loaded.location != assessed.loaded.scenario.member.usual_location:
        named.insert(0, assessed)
    return [life for life in named if life.design_years is not None]


def add_other_places(assessment: Assessment, lives: list[SteelLife], uncertain: dict[str, Distribution]) -> None:
    """Add each named place's design life and median life to the member's figures."""
    if len(lives) > 1:
        assessment.assume(Message("place.same-curve", "The same S-N curve is used at every place on the member."))
    for life in named_place_lives(lives):
        assert life.design_years is not None
        location = life.loaded.location
        name = life.loaded.scenario.member.locations[location]
        prefix = location.replace("-", "_")
        design_label = Message("place.design-life", "Design life of {place}", place=name)
        assessment.add(f"{prefix}_design_life_years", design_label, finite(life.design_years), "years")
        median_years = _at_medians(life, uncertain).median_years
        median_label = Message("place.median-life", "Life of {place}, with every input at its median", place=name)
        assessment.add(f"{prefix}_life_years", median_label, finite(median_years or 0.0), "years")


def add_alternative(assessment: Assessment, life: SteelLife, uncertain: dict[str, Distribution]) -> None:
    """Add the median life with the member's alternative repair, beside that with the repair as written."""
    alternative = life.loaded.scenario.member.alternative()
    if alternative is None:
        return
    repair_name, other_member = alternative
    as_written = _at_medians(life.under_the_loads(), uncertain)
    if as_written.median_years is None:
        return
    written_lives = [SteelLife(place, life.site) for place in as_written.loaded.at_every_place()]
    written_years = min(written.median_years or 0.0 for written in written_lives)

    loaded = as_written.loaded
    other_places = loaded.elsewhere(loaded.location, other_member).at_every_place()
    other_lives = [SteelLife(place, life.site) for place in other_places]
    other_years = min(other.median_years or 0.0 for other in other_lives)

    written_label = Message("alternative.written-life", "Life with this stack, with every input at its median")
    assessment.add("compared_life_years", written_label, finite(written_years), "years")
    other_label = Message("alternative.life", "Life with {repair}, with every input at its median", repair=repair_name)
    assessment.add("alternative_life_years", other_label, finite(other_years), "years")
    # The first screen has the trials' median already, so this sentence gives no second figure for it.
    gain_years = other_years - written_years
    if math.isfinite(gain_years):
        gain_label = Message("alternative.gain", "Life gained by changing to {repair}", repair=repair_name)
        assessment.add("alternative_life_gain_years", gain_label, gain_years, "years")
        gain = "{alternative_life_gain_years}"
        change = Message("alternative.life-change", "The gain in median life is {gain}.", gain=gain)
    else:
        change = Message("alternative.life-after", "Its median life is {after}.", after="{alternative_life_years}")
    assessment.highlights[ALTERNATIVE] = sentences(assessment.highlights[ALTERNATIVE], change)
