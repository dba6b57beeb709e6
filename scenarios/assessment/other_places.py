"""Lives elsewhere: the place on the member that governs, its other places, and its alternative repair."""

import math
from dataclasses import replace

from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.assessment.site_temperatures import SiteTemperatures
from scenarios.assessment.steel_life import SteelLife
from simulate.assessment.assessment import ALTERNATIVE, Assessment
from simulate.facts.findings import Findings, sentences
from simulate.facts.messages import Message
from simulate.results.base import finite
from simulate.results.life import SteelResult
from simulate.sampling.distributions import Distribution, median


def _live_stress_factor(loaded: LoadedDetail) -> float:
    return abs(loaded.response.live_stress_factor)


def _alike_places(loaded: LoadedDetail, findings: Findings) -> list[LoadedDetail]:
    """Every place of a member whose places are alike, so that the loads' stress is given for none in particular."""
    member = loaded.scenario.member
    places = [replace(loaded, location=location) for location in member.locations]
    factors = [_live_stress_factor(place) for place in places]
    is_given_strengthened = any(load.stress_in == "strengthened" for load in loaded.scenario.loads)
    if not is_given_strengthened or math.isclose(min(factors), max(factors)):
        return places
    busiest = max(places, key=_live_stress_factor)
    findings.warn(
        Message(
            "place.stress-taken-at-busiest",
            "Stress given for the strengthened member is taken as that of {place}, which has the most. "
            "If it is from another place, name that in detail.location.",
            place=member.locations[busiest.location],
        )
    )
    return [place if place is busiest else busiest.elsewhere(place.location) for place in places]


def _places(loaded: LoadedDetail, findings: Findings) -> list[LoadedDetail]:
    """The places whose lives are wanted. The first is the named or usual one, or has the most live stress."""
    member = loaded.scenario.member
    if member.default_to_shortest_life:
        if loaded.scenario.detail.location is not None:
            return [loaded]
        return sorted(_alike_places(loaded, findings), key=_live_stress_factor, reverse=True)
    places = [loaded]
    for location in member.locations:
        if location == loaded.location:
            continue
        place = loaded.elsewhere(location)
        span = place.response.span
        # A plate that reaches the supports leaves no bare flange.
        if span is None or span.position_m:
            places.append(place)
    return places


def lives_by_place(loaded: LoadedDetail, site: SiteTemperatures | None, findings: Findings) -> list[SteelLife]:
    """The steel's life at each place. The one to assess comes first: the place named, or the shortest life.

    Without a life it is the usual place, or of places that are alike the one with the most live stress.
    """
    member = loaded.scenario.member
    lives = [SteelLife(place, site) for place in _places(loaded, findings)]
    if loaded.scenario.detail.location is not None or len(lives) == 1:
        return lives
    # A base life or a peak that is given by hand belongs to the usual place.
    if not member.default_to_shortest_life and lives[0].rests_on_hand_values:
        return lives

    lives.sort(key=lambda life: life.under_the_loads().design_years or 0.0)
    shortest = lives[0]
    if not member.default_to_shortest_life and shortest.loaded is loaded:
        return lives
    place = member.locations[shortest.loaded.location]
    if shortest.under_the_loads().design_years is None:
        choice = Message(
            "place.most-stress", "The detail is taken at {place}, which has the most live stress.", place=place
        )
    else:
        choice = Message(
            "place.shortest-life", "The detail is taken at {place}, which has the shorter life.", place=place
        )
    findings.assume(choice)
    return lives


def with_shortest_bare_life(lives: list[SteelLife]) -> SteelResult | None:
    """The first place's result, with the shortest bare life of all: without the plate, another may fail first."""
    assessed = lives[0].result
    bare_lives = [life.result.bare for life in lives if life.result and life.result.bare]
    if assessed is None or not bare_lives:
        return assessed
    shortest = min(bare_lives, key=lambda life: math.inf if life.years is None else life.years)
    return assessed.model_copy(update={"bare": shortest})


def _at_medians(life: SteelLife, uncertain: dict[str, Distribution]) -> SteelLife:
    """The same detail with each uncertain input at its median."""
    if not uncertain:
        return life
    medians = {key: median(distribution) for key, distribution in uncertain.items()}
    return replace(life, loaded=life.loaded.with_numbers(medians))


def named_place_lives(lives: list[SteelLife]) -> list[SteelLife]:
    """The lives that are reported under their place's name.

    The usual place is left out where it is the one assessed, and so are places that are all alike.
    """
    assessed = lives[0]
    member = assessed.loaded.scenario.member
    if member.default_to_shortest_life:
        return []
    named = [life.under_the_loads() for life in lives[1:]]
    if named and assessed.loaded.location != member.first_location:
        named.insert(0, assessed)
    return [life for life in named if life.design_years is not None]


def add_other_places(assessment: Assessment, lives: list[SteelLife], uncertain: dict[str, Distribution]) -> None:
    """Add each named place's design life and median life to the member's figures."""
    for life in named_place_lives(lives):
        assert life.design_years is not None
        location = life.loaded.location
        name = life.loaded.scenario.member.locations[location]
        prefix = location.replace("-", "_")
        design_label = Message("place.design-life", "Design life of {place}", place=name)
        assessment.add(f"{prefix}_design_life_years", design_label, finite(life.design_years), "years")
        median_years = _at_medians(life, uncertain).median_years
        median_label = Message("place.median-life", "Median life of {place}", place=name)
        assessment.add(f"{prefix}_life_years", median_label, finite(median_years or 0.0), "years")
        if life is not lives[0]:
            assessment.assume(Message("place.same-curve", "The same S-N curve is used for {place}.", place=name))


def add_alternative(assessment: Assessment, life: SteelLife, uncertain: dict[str, Distribution]) -> None:
    """Add the median life with the member's alternative repair, beside that with the repair as written."""
    alternative = life.loaded.scenario.member.alternative()
    if alternative is None:
        return
    repair_name, other_member = alternative
    as_written = _at_medians(life.under_the_loads(), uncertain)
    written_years = as_written.median_years
    if written_years is None:
        return

    loaded = as_written.loaded
    locations = [loaded.location] if loaded.scenario.detail.location else list(other_member.locations)
    other_lives = [SteelLife(loaded.elsewhere(location, other_member), life.site) for location in locations]
    other_years = min(other.median_years or 0.0 for other in other_lives)

    written_label = Message("alternative.written-life", "Median life with this stack")
    assessment.add("compared_life_years", written_label, finite(written_years), "years")
    other_label = Message("alternative.life", "Median life with {repair}", repair=repair_name)
    assessment.add("alternative_life_years", other_label, finite(other_years), "years")
    change = Message(
        "alternative.life-change",
        "The median life goes from {before} to {after}.",
        before="{compared_life_years}",
        after="{alternative_life_years}",
    )
    assessment.highlights[ALTERNATIVE] = sentences(assessment.highlights[ALTERNATIVE], change)
    gain_years = other_years - written_years
    if math.isfinite(gain_years):
        gain_label = Message("alternative.gain", "Life gained by changing to {repair}", repair=repair_name)
        assessment.add("alternative_life_gain_years", gain_label, gain_years, "years")
