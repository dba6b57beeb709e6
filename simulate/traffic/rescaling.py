"""Recognises a drawn load that is only the written one made larger or smaller, so that it needs no new source."""

from simulate.sampling.distributions import Gumbel, Lognormal, Normal
from simulate.traffic.loads import SCHEDULE_KEYS, AnyLoad
from simulate.traffic.pulses import Pulses
from simulate.traffic.rail.trains import Trains
from simulate.traffic.road.trucks import Trucks

# For each kind of load, the key to which all its stress is proportional
_SIZE_KEYS = {Pulses: "stress_range_mpa", Trucks: "dynamic_factor", Trains: "dynamic_factor"}


def _size_ratio(written: object, drawn: object) -> float | None:
    """The one factor by which every value of `drawn` is that of `written`, or None if there is none.

    Each is a number or a distribution.
    """
    if isinstance(written, int | float) and isinstance(drawn, int | float):
        return drawn / written
    if not (isinstance(written, Normal | Lognormal | Gumbel) and isinstance(drawn, Normal | Lognormal | Gumbel)):
        return None
    spread_follows_mean = written.cov is not None and written.low is None and written.high is None
    only_mean_differs = drawn.model_copy(update={"mean": written.mean}) == written
    if spread_follows_mean and only_mean_differs and min(written.mean, drawn.mean) > 0:
        return drawn.mean / written.mean
    return None


def with_size_in_scale(written: AnyLoad, drawn: AnyLoad) -> AnyLoad:
    """A load with the stresses of `drawn`, whose `scale` takes up any plain change in size from `written`."""
    key = _SIZE_KEYS.get(type(written))
    if key is None or drawn is written:
        return drawn
    written_size = getattr(written, key)
    ratio = _size_ratio(written_size, getattr(drawn, key))
    if ratio is None:
        return drawn
    return drawn.model_copy(update={key: written_size, "scale": drawn.scale * ratio})


def needs_new_source(load: AnyLoad, changed: AnyLoad) -> bool:
    """Whether a changed load has other events, and not only another schedule or scale."""
    if changed is load:
        return False
    return any(value != getattr(changed, key, None) for key, value in load if key not in SCHEDULE_KEYS)
