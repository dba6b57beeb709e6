"""The places along a girder: mid-span, the plate's ends, and the inner end of each step."""

from dataclasses import dataclass
from functools import lru_cache

from simulate.facts.messages import Message
from simulate.members.girder.inputs import Girder
from simulate.members.places import Place

MID_SPAN = "mid-span"
PLATE_END = "plate-end"


@dataclass(frozen=True)
class Station:
    """A section in the first half of the span. Its mirror image in the second half is the same."""

    from_support_mm: float
    # The layers of CFRP that act there, of one for each step
    layers: int


def step_location(layers: int) -> str:
    """Return the key of the step that has so many layers. The first is the one at the plate's end."""
    return f"step-{layers}"


def stations(girder: Girder) -> dict[str, Station]:
    """Return the section of each location. A step is taken at its inner end, just before the next layer starts."""
    cfrp = girder.cfrp
    if cfrp is None:
        return {MID_SPAN: Station(girder.span_mm / 2, 0)}
    by_location = {MID_SPAN: Station(girder.span_mm / 2, cfrp.steps), PLATE_END: Station(cfrp.end_distance_mm, 0)}
    for layers in range(1, cfrp.steps):
        by_location[step_location(layers)] = Station(cfrp.end_distance_mm + layers * cfrp.step_mm, layers)
    return by_location


@lru_cache(maxsize=32)
def _step_name(layers: int) -> Message:
    return Message("girder.step", "the tension flange under step {number} from the end of the plate", number=layers)


def location_names(girder: Girder) -> dict[str, Message]:
    """Return the name of each location, by its key."""
    names = {MID_SPAN: Message("girder.mid-span", "the underside of the tension flange at mid-span")}
    if girder.cfrp is not None:
        names[PLATE_END] = Message("girder.plate-end", "the unstrengthened tension flange at the end of the plate")
        names |= {step_location(layers): _step_name(layers) for layers in range(1, girder.cfrp.steps)}
    return names


def girder_places(girder: Girder) -> list[Place]:
    """Return mid-span, and both sides of each other location. A plate that reaches the supports has no bare end."""
    places = [Place(MID_SPAN, is_covered=girder.is_repaired)]
    for location, station in stations(girder).items():
        if location == MID_SPAN or not station.from_support_mm:
            continue
        for is_far in (False, True):
            places.append(Place(location, station.layers > 0, is_far, is_listed=location == PLATE_END))
    return places


def uniform_share(girder: Girder, from_support_mm: float) -> float:
    """Return the moment at this distance from a support over that at mid-span, under a uniform load."""
    position = from_support_mm / girder.span_mm
    return 4 * position * (1 - position)


def axles_share(girder: Girder, from_support_mm: float) -> float:
    """Return the most moment that any axles cause at this distance from a support, over their largest at mid-span.

    The influence line there lies under the sum of two copies of mid-span's, one centred on the place and one half a
    span further on. Two axles so placed reach the bound.
    """
    position = from_support_mm / girder.span_mm
    return 4 * position * (1.5 - 2 * position)


def live_share(girder: Girder, from_support_mm: float, pattern: str) -> float:
    """Return the live moment at this distance from a support over that at mid-span, under a `live_pattern`."""
    if pattern == "uniform":
        return uniform_share(girder, from_support_mm)
    return axles_share(girder, from_support_mm)


def as_at(girder: Girder, station: Station) -> Girder:
    """Return a girder whose mid-span has the plate and the permanent moments that this one has at a station."""
    share = uniform_share(girder, station.from_support_mm)
    cfrp = None
    if station.layers:
        thickness_mm = girder.plate.thickness_mm * (station.layers / girder.plate.steps)
        cfrp = girder.plate.model_copy(update={"thickness_mm": thickness_mm})
    changes = {
        "cfrp": cfrp,
        "dead_moment_knm": share * girder.dead_moment_knm,
        "steel_alone_moment_knm": share * girder.steel_alone_moment_knm,
        "moment_at_bonding_knm": share * girder.bonding_moment_knm,
    }
    return girder.model_copy(update=changes)
