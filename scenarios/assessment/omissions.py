"""The favourable defaults that raise no question. They stand in the short list under the verdict."""

from collections.abc import Iterator

from pydantic import BaseModel

from scenarios.assessment.loaded_detail import LoadedDetail
from simulate.facts.messages import Message
from simulate.members.axial import AxialMember
from simulate.members.base import PERMANENT_LOAD_KEYS, RETURNING_LOAD_KEYS, Member
from simulate.members.girder import GirderMember
from simulate.members.laminate import LaminateMember
from simulate.members.plain import PlainMember
from simulate.members.strut import StrutMember
from simulate.traffic.extremes import live_extremes
from simulate.traffic.measured.histogram import Histogram
from simulate.traffic.measured.records import GaugeRecord
from simulate.traffic.pulses import Pulses
from simulate.traffic.rail.trains import Trains
from simulate.traffic.road.trucks import Trucks


def _is_left_out(table: BaseModel, keys: tuple[str, ...]) -> bool:
    """Whether a table has one of these keys, and the user gave none of them."""
    has_one = any(key in type(table).model_fields for key in keys)
    return has_one and table.model_fields_set.isdisjoint(keys)


def _is_corroded(member: Member) -> bool:
    if isinstance(member, GirderMember):
        return bool(member.steel.flange_loss or member.steel.web_loss)
    return isinstance(member, AxialMember) and member.corrosion is not None


def _may_add_compression(loaded: LoadedDetail) -> bool:
    """Whether ranges that have no sign are taken as tension, in a member that is in compression."""
    is_compressed = isinstance(loaded.scenario.member, StrutMember) or loaded.response.bare_dead_stress_mpa < 0
    if not is_compressed:
        return False
    for load, traffic in zip(loaded.scenario.loads, loaded.traffic, strict=True):
        if isinstance(load, Pulses | Histogram) and live_extremes([traffic]).lowest_mpa >= 0:
            return True
    return False


def _of_member(loaded: LoadedDetail) -> Iterator[Message]:
    """Yield the name of each thing about the member that the scenario leaves out."""
    member = loaded.scenario.member
    if _is_left_out(member, PERMANENT_LOAD_KEYS):
        yield Message("omitted.permanent-load", "permanent load")
    if member.is_repaired and _is_left_out(member, RETURNING_LOAD_KEYS):
        yield Message("omitted.returning-load", "load that returns after bonding")
    if isinstance(member, AxialMember) and member.cfrp.thickness_mm is not None and member.cfrp.length_mm is None:
        yield Message("omitted.plate-length", "the length of the plate")
    if isinstance(member, PlainMember) and member.thermal_stress_mpa_per_c and member.stress_free_temperature_c is None:
        yield Message("omitted.stress-free", "restraint that began in hot or cold weather")
    if isinstance(member, LaminateMember) and member.aluminium.yield_mpa is None:
        materials = {layer.material for layer in (*member.layers, *member.back_layers)}
        if "aluminium" in materials:
            yield Message("omitted.aluminium-yield", "yield of the aluminium")
    if _is_corroded(member):
        yield Message("omitted.further-corrosion", "further corrosion")
    if member.crack_path() is not None and loaded.scenario.detail.partial_factor > 1:
        yield Message("omitted.crack-factor", "a partial factor on the crack's growth")


def _of_site(loaded: LoadedDetail) -> Iterator[Message]:
    """Yield the name of each thing about the climate that the scenario leaves out."""
    if loaded.climate is None:
        return
    if loaded.scenario.member_temperature is None:
        yield Message("omitted.sun", "sun on the steel")
    if loaded.warming is None:
        yield Message("omitted.warming", "warming of the climate")


def _of_loads(loaded: LoadedDetail) -> Iterator[Message]:
    """Yield the name of each thing about the traffic that the scenario leaves out."""
    loads = loaded.scenario.loads
    if loads and not any(load.trends for load in loaded.traffic):
        yield Message("omitted.growth", "growth of the traffic")
    if len(loads) > 1:
        yield Message("omitted.loads-together", "separate loads that act together")
    if _may_add_compression(loaded):
        yield Message("omitted.live-compression", "live compression (a range with no sign is taken as tension)")
    for load, traffic in zip(loads, loaded.traffic, strict=True):
        is_short_survey = isinstance(load, Histogram | GaugeRecord) and traffic.hides_extremes
        if load.includes_heaviest is False or (is_short_survey and not load.includes_heaviest):
            yield Message("omitted.heavier-on-steel", "the steel under heavier vehicles than those given")
        if isinstance(load, GaugeRecord) and load.gate_mpa:
            yield Message("omitted.gated-cycles", "cycles below the gate of a gauge record")
        if isinstance(load, Trains):
            yield Message("omitted.trains-meeting", "trains that meet")
        if isinstance(load, Trucks) and not isinstance(load.vehicles, str) and load.dynamic_factor is None:
            yield Message("omitted.impact", "the dynamic effect of your own trucks")


def omissions_of(loaded: LoadedDetail) -> list[Message]:
    """What the scenario leaves out of its member, its site and its loads."""
    omissions = [*_of_member(loaded), *_of_site(loaded), *_of_loads(loaded)]
    if loaded.scenario.uncertainty:
        omissions.append(Message("omitted.uncertainty", "the scatter of uncertain inputs, except in the probabilities"))
    return omissions
