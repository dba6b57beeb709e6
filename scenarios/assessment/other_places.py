"""Lives elsewhere: the place on the member that governs, its other places, and its alternative repair."""

import math
from dataclasses import replace

from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.assessment.site_temperatures import SiteTemperatures
from scenarios.assessment.steel_life import SteelLife
from simulate.assessment.assessment import ALTERNATIVE, Assessment
from simulate.facts.findings import Findings
from simulate.results.base import finite
from simulate.results.life import SteelResult
from simulate.sampling.distributions import Distribution, median


def _either_face(loaded: LoadedDetail, notes: Findings) -> list[LoadedDetail]:
    """For a member whose places are alike, so that the loads' stress is given for none in particular."""
    member = loaded.scenario.member
    candidates = [replace(loaded, location=location) for location in member.locations]
    factors = [abs(each.response.live_stress_factor) for each in candidates]
    given_strengthened = any(load.stress_in == "strengthened" for load in loaded.scenario.loads)
    if given_strengthened and not math.isclose(min(factors), max(factors)):
        busiest = candidates[factors.index(max(factors))]
        candidates = [each if each is busiest else busiest.elsewhere(each.location) for each in candidates]
        notes.warnings.append(
            f"Stress given for the strengthened member is taken as that of {member.locations[busiest.location]}, "
            "which has the most. If it is from another place, name that in detail.location."
        )
    return candidates


def lives_by_place(loaded: LoadedDetail, site: SiteTemperatures | None, notes: Findings) -> list[SteelLife]:
    """The one to assess comes first: the place named, or else the one with the shortest life.

    Without a life it is the usual place, or of places that are alike the one with the most live stress.
    """
    member, is_named = loaded.scenario.member, loaded.scenario.detail.location is not None
    if member.default_to_shortest_life:
        places = [loaded] if is_named else _either_face(loaded, notes)
        places.sort(key=lambda each: -abs(each.response.live_stress_factor))
    else:
        others = (loaded.elsewhere(name) for name in member.locations if name != loaded.location)
        # A plate that reaches the supports leaves no bare flange.
        places = [loaded, *(each for each in others if not each.response.span or each.response.span.position_m)]
    lives = [SteelLife(each, site) for each in places]
    # A base life or a peak that is given by hand belongs to the usual place.
    if is_named or len(lives) == 1 or not (member.default_to_shortest_life or lives[0].under_the_loads() is lives[0]):
        return lives
    lives.sort(key=lambda life: life.under_the_loads().design_years or 0.0)
    if member.default_to_shortest_life or lives[0].loaded is not loaded:
        reason = "the most live stress" if lives[0].under_the_loads().design_years is None else "the shorter life"
        place = member.locations[lives[0].loaded.location]
        notes.assumptions.append(f"The detail is taken at {place}, which has {reason}.")
    return lives


def with_shortest_bare_life(lives: list[SteelLife]) -> SteelResult | None:
    """The first one's result. If the plate is lost, another place may be the first to fail."""
    own = lives[0].result
    bare = [life.result.bare for life in lives if life.result and life.result.bare]
    if own is None or not bare:
        return own
    return own.model_copy(update={"bare": min(bare, key=lambda life: math.inf if life.years is None else life.years)})


def _at_medians(life: SteelLife, uncertain: dict[str, Distribution]) -> SteelLife:
    if not uncertain:
        return life
    return replace(life, loaded=life.loaded.with_numbers({key: median(each) for key, each in uncertain.items()}))


def add_other_places(found: Assessment, lives: list[SteelLife], uncertain: dict[str, Distribution]) -> dict[str, float]:
    """Adds the lives of the member's places, but for the usual one where that is the one assessed.

    Returns their design lives, by the places' wording.
    """
    member, design_years = lives[0].loaded.scenario.member, {}
    skipped = lives[0].loaded.location == member.first_location or len(lives) == 1
    for life in () if member.default_to_shortest_life else lives[skipped:]:
        location, life = life.loaded.location, life if life is lives[0] else life.under_the_loads()
        if life.design_years is None:
            continue
        key, place = location.replace("-", "_"), member.locations[location]
        design_years[place] = life.design_years
        found.add(f"{key}_design_life_years", f"Design life of {place}", finite(life.design_years), "years")
        median_years = _at_medians(life, uncertain).median_years
        found.add(f"{key}_life_years", f"Median life of {place}", finite(median_years or 0.0), "years")
        if life is not lives[0]:
            found.assumptions.append(f"The same S-N curve is used for {place}.")
    return design_years


def add_alternative(found: Assessment, own: SteelLife, uncertain: dict[str, Distribution]) -> None:
    """Adds the median life with the member's alternative repair, beside its own."""
    alternative = own.loaded.scenario.member.alternative()
    if alternative is None:
        return
    (wording, other), own = alternative, _at_medians(own.under_the_loads(), uncertain)
    loaded, own_years = own.loaded, own.median_years
    if own_years is None:
        return
    locations = [loaded.location] if loaded.scenario.detail.location else list(other.locations)
    years = min(SteelLife(loaded.elsewhere(name, other), own.site).median_years or 0.0 for name in locations)
    found.add("compared_life_years", "Median life with this stack", finite(own_years), "years")
    found.add("alternative_life_years", f"Median life with {wording}", finite(years), "years")
    found.highlights[ALTERNATIVE] += " The median life goes from {compared_life_years} to {alternative_life_years}."
    if math.isfinite(years - own_years):
        found.add("alternative_life_gain_years", f"Life gained by changing to {wording}", years - own_years, "years")
