"""The girder's worked steps. Heights are from the steel's underside, and areas are as steel."""

from typing import NamedTuple

from simulate.assessment.assessment import CHECKS, DETAIL, SECTION
from simulate.assessment.sections import Section
from simulate.assessment.step_recorder import Working
from simulate.bond.explanation.stress_steps import MULTILAYER, explain_principal
from simulate.facts.messages import Message
from simulate.members.girder.findings import CONDITIONS, KNM, TOP_FLANGE, ULTIMATE_MOMENT, WEB, YIELD_MOMENT, qualified
from simulate.members.girder.inputs import NMM_PER_KNM, Girder
from simulate.members.girder.mechanics.adhesive import AdhesiveCase, AdhesiveStress
from simulate.members.girder.mechanics.design import Condition
from simulate.members.girder.mechanics.elastic import (
    ElasticGirder,
    deck_strip,
    flange_response,
    plate_strip,
    steel_strips,
)
from simulate.members.girder.places import MID_SPAN, PLATE_END, Station, as_at, stations, uniform_share
from simulate.members.shared_steps import (
    CFRP_MODULUS,
    PLATE_THICKNESS,
    PLATE_WIDTH,
    STEEL_MODULUS,
    explain_expansion,
    explain_response,
)

_TRANSFORMED_SECTION = Message("girder.transformed-section", "Transformed section")
_WORST_PLACING = Message("girder.worst-placing", "The worst placing of the live load")


class _Piece(NamedTuple):
    """A piece of the section, as formulas."""

    area: str
    height: str  # of its centre
    second_moment: str = ""  # about its centre, where that counts


def _explain_combined(
    working: Working, elastic: ElasticGirder, section: Section, tag: str, name: Message, pieces: list[_Piece]
) -> None:
    """Write the steps from the pieces of a section to its `A`, `y`, `I` and `W`, with `tag` as their subscript."""
    steel_mpa = elastic.girder.steel.modulus_mpa
    areas = " + ".join(piece.area for piece in pieces)
    label = Message("girder.area", "Area, {section}", section=name)
    working.step(f"A_{tag}", label, areas, section.axial_n / steel_mpa, "mm²")

    first_moments = " + ".join(f"{piece.area} * {piece.height}" for piece in pieces)
    label = Message("girder.neutral-axis-step", "Neutral axis above the underside, {section}", section=name)
    working.step(f"y_{tag}", label, f"({first_moments}) / A_{tag}", section.centroid_y_mm, "mm")

    about_centres = [piece.second_moment for piece in pieces if piece.second_moment]
    parallel_axes = [f"{piece.area} * ({piece.height} - y_{tag}) ** 2" for piece in pieces]
    label = Message("girder.second-moment", "Second moment, {section}", section=name)
    working.step(f"I_{tag}", label, " + ".join(about_centres + parallel_axes), section.rigidity_nmm2 / steel_mpa, "mm⁴")

    label = Message("girder.section-modulus", "Section modulus at the underside, {section}", section=name)
    working.step(f"W_{tag}", label, f"I_{tag} / y_{tag}", NMM_PER_KNM / elastic.mpa_per_knm(section), "mm³")


def _explain_steel(working: Working, girder: Girder) -> list[_Piece]:
    """Write the sizes of the flanges and the web, and return them as pieces."""
    names = Message("girder.bottom-flange", "bottom flange"), WEB, TOP_FLANGE
    heights = "h_1 / 2", "(h_1 + h_2 / 2)", "(h_1 + h_2 + h_3 / 2)"
    pieces = []
    for number, strip, name, height in zip((1, 2, 3), steel_strips(girder), names, heights, strict=True):
        label = Message("girder.breadth", "Breadth of the {part}, after any loss", part=name)
        working.given(f"b_{number}", label, strip.width_mm, "mm")
        label = Message("girder.height", "Height of the {part}, after any loss", part=name)
        working.given(f"h_{number}", label, strip.height_mm, "mm")
        pieces.append(_Piece(f"b_{number} * h_{number}", height, f"b_{number} * h_{number} ** 3 / 12"))
    return pieces


def _explain_deck(working: Working, girder: Girder, section: Section, tag: str) -> list[_Piece]:
    """Write the sizes of the bars and of the concrete that is compressed in `section`, and return them as pieces."""
    deck = girder.deck
    if deck is None:
        return []
    slab = deck_strip(girder)
    working.given("E_c", Message("girder.concrete-modulus", "Modulus of the concrete"), deck.elastic_modulus_mpa, "MPa")
    if "b_c" not in working:
        width_mm = slab.width_mm * deck.elastic_modulus_mpa / girder.steel.modulus_mpa
        working.given("b_deck", Message("girder.deck-width", "Effective width of the deck"), slab.width_mm, "mm")
        label = Message("girder.deck-width-as-steel", "Width of the deck as steel")
        working.step("b_c", label, "b_deck * E_c / E_s", width_mm, "mm")
    working.given("h", Message("girder.deck-top", "Height of the deck's top"), slab.top_mm, "mm")
    depth_mm = min(slab.top_mm - section.centroid_y_mm, slab.height_mm)
    label = Message("girder.compressed-depth", "Depth of concrete in compression")
    source = Message("girder.compressed-depth-source", "The deck above the neutral axis")
    working.given(f"c_{tag}", label, depth_mm, "mm", source)
    pieces = [_Piece(f"b_c * c_{tag}", f"(h - c_{tag} / 2)", f"b_c * c_{tag} ** 3 / 12")]
    for number, bars in enumerate(deck.bars, 1):
        label = Message("girder.bars-area", "Area of bars as steel, layer {number}", number=number)
        working.given(f"A_r{number}", label, bars.area_mm2 * bars.modulus_mpa / girder.steel.modulus_mpa, "mm²")
        label = Message("girder.bars-height", "Height of bars, layer {number}", number=number)
        working.given(f"y_r{number}", label, slab.top_mm - bars.depth_mm, "mm")
        pieces.append(_Piece(f"A_r{number}", f"y_r{number}"))
    return pieces


def _explain_plate(working: Working, girder: Girder) -> _Piece:
    """Write the plate's sizes, its area as steel and its height, and return it as a piece."""
    cfrp = girder.plate
    working.given("E_f", CFRP_MODULUS, cfrp.modulus_mpa, "MPa")
    working.given("b_f", PLATE_WIDTH, cfrp.width_mm, "mm")
    working.given("t_f", PLATE_THICKNESS, cfrp.thickness_mm, "mm")
    working.given(
        "t_a", Message("girder.glue-thickness", "Thickness of the glue line"), girder.adhesive.thickness_mm, "mm"
    )
    as_steel = plate_strip(girder, cfrp.thickness_mm).section(cfrp.modulus_mpa / girder.steel.modulus_mpa)
    label = Message("girder.plate-area", "Area of the plate as steel")
    working.step("A_f", label, "b_f * t_f * E_f / E_s", as_steel.axial_n, "mm²")
    label = Message("girder.plate-height", "Height of the plate's centre")
    working.step("y_f", label, "-t_a - t_f / 2", as_steel.centroid_y_mm, "mm")
    return _Piece("A_f", "y_f", "A_f * t_f ** 2 / 12")


def explain_section(working: Working, elastic: ElasticGirder) -> None:
    """Write the steps to the section moduli and the dead moments, unless `working` has them.

    The subscripts are s for the steel alone, 0 for the girder with no plate, and p for that with its plate.
    """
    if "W_0" in working:
        return
    girder = elastic.girder
    working.heading = SECTION
    working.given("E_s", STEEL_MODULUS, girder.steel.modulus_mpa, "MPa")
    steel_pieces = _explain_steel(working, girder)
    if girder.deck is None:
        steel = _Piece("A_0", "y_0", "I_0")
        _explain_combined(working, elastic, elastic.bare, "0", Message("girder.steel", "steel"), steel_pieces)
    else:
        steel = _Piece("A_s", "y_s", "I_s")
        name = Message("girder.steel-alone", "steel alone")
        _explain_combined(working, elastic, elastic.steel, "s", name, steel_pieces)
        deck_pieces = _explain_deck(working, girder, elastic.bare, "0")
        name = Message("girder.with-deck", "with the deck")
        _explain_combined(working, elastic, elastic.bare, "0", name, [steel, *deck_pieces])
    if girder.is_repaired:
        plate = _explain_plate(working, girder)
        deck_pieces = _explain_deck(working, girder, elastic.strengthened, "p")
        name = Message("girder.with-plate", "with the plate")
        _explain_combined(working, elastic, elastic.strengthened, "p", name, [steel, *deck_pieces, plate])
    working.given("M_D", Message("girder.dead-moment", "Dead moment"), girder.dead_moment_knm, KNM)
    if girder.steel_alone_moment_knm:
        label = Message("girder.steel-alone-moment", "Part of the dead moment on the steel alone")
        working.given("M_s", label, girder.steel_alone_moment_knm, KNM)


def _explain_end_share(working: Working, girder: Girder) -> None:
    """Write the steps to `k_end`, the share of the mid-span dead moment at the plate's end, if they are not there."""
    if "k_end" in working:
        return
    working.given("L", Message("girder.span", "Span"), girder.span_mm, "mm")
    label = Message("girder.end-distance", "From the support to the plate's end")
    working.given("a", label, girder.plate.end_distance_mm, "mm")
    label = Message("girder.end-share", "Dead moment at the plate's end over that at mid-span")
    working.step("k_end", label, "4 * a / L * (1 - a / L)", girder.end_moment_share)


def _bare_stress_formula(girder: Girder, moment: str) -> str:
    """Return the formula of the flange's stress with no plate, under the moment that has this symbol."""
    if girder.steel_alone_moment_knm:
        return f"M_s / W_s + ({moment} - M_s) / W_0"
    return f"{moment} / W_0"


def explain_detail(working: Working, girder: Girder, location: str) -> None:
    """Write the steps from the section to the response of the tension flange at `location`."""
    elastic = ElasticGirder.of(girder)
    response = flange_response(girder, location)
    explain_section(working, elastic)
    working.heading = DETAIL
    bare_dead = _bare_stress_formula(girder, "M_D")
    if girder.cfrp is None:
        explain_response(working, response, dead=f"1e6 * ({bare_dead})")
        return
    if location == PLATE_END:
        _explain_end_share(working, girder)
        source = Message("girder.bare-there", "The steel is bare there")
        explain_response(working, response, dead=f"1e6 * k_end * ({bare_dead})", source=source)
        return
    explain_expansion(working, girder.steel, girder.cfrp)
    working.given("M_b", Message("girder.bonding-moment", "Moment at bonding"), girder.bonding_moment_knm, KNM)
    if girder.cfrp.prestress_mpa:
        working.given(
            "sigma_p", Message("girder.prestress", "Prestress in the plate"), girder.cfrp.prestress_mpa, "MPa"
        )
    if location != MID_SPAN:
        _explain_step(working, girder, location)
        return
    label = Message("girder.stress-per-stretch", "Flange stress for a unit stretch of the plate")
    working.step("k_f", label, "-E_s * A_f * (1 / A_p + (y_p - y_f) / W_p)", elastic.mismatch_stress_mpa(1.0), "MPa")
    dead = f"1e6 * ({_bare_stress_formula(girder, 'M_b')} + (M_D - M_b) / W_p)"
    if girder.cfrp.prestress_mpa:
        dead += " + k_f * sigma_p / E_f"
    thermal = "k_f * (alpha_s - alpha_f)"
    explain_response(working, response, live="W_0 / W_p", thermal=thermal, dead=dead, source=_TRANSFORMED_SECTION)


def _explain_step(working: Working, girder: Girder, location: str) -> None:
    """Write the steps to the section under one step of the plate, with the subscript q, and to its response."""
    station = stations(girder)[location]
    elastic = ElasticGirder.of(as_at(girder, station))
    cfrp = elastic.girder.plate
    label = Message("girder.step-thickness", "Thickness of the plate at this step")
    working.step("t_fq", label, f"t_f * {station.layers} / {girder.plate.steps}", cfrp.thickness_mm, "mm")
    as_steel = plate_strip(girder, cfrp.thickness_mm).section(cfrp.modulus_mpa / girder.steel.modulus_mpa)
    label = Message("girder.step-area", "Area of this step as steel")
    working.step("A_fq", label, "b_f * t_fq * E_f / E_s", as_steel.axial_n, "mm²")
    label = Message("girder.step-height", "Height of this step's centre")
    working.step("y_fq", label, "-t_a - t_fq / 2", as_steel.centroid_y_mm, "mm")
    steel = _Piece("A_0", "y_0", "I_0") if girder.deck is None else _Piece("A_s", "y_s", "I_s")
    deck_pieces = _explain_deck(working, girder, elastic.strengthened, "q")
    pieces = [steel, *deck_pieces, _Piece("A_fq", "y_fq", "A_fq * t_fq ** 2 / 12")]
    _explain_combined(working, elastic, elastic.strengthened, "q", Message("girder.with-step", "at this step"), pieces)

    _explain_step_share(working, girder, station, "q")
    label = Message("girder.step-stress-per-stretch", "Flange stress for a unit stretch of this step")
    formula = "-E_s * A_fq * (1 / A_q + (y_q - y_fq) / W_q)"
    working.step("k_fq", label, formula, elastic.mismatch_stress_mpa(1.0), "MPa")
    dead = f"1e6 * k_q * ({_bare_stress_formula(girder, 'M_b')} + (M_D - M_b) / W_q)"
    if cfrp.prestress_mpa:
        dead += " + k_fq * sigma_p / E_f"
    response = flange_response(girder, location)
    thermal = "k_fq * (alpha_s - alpha_f)"
    explain_response(working, response, live="W_0 / W_q", thermal=thermal, dead=dead, source=_TRANSFORMED_SECTION)


def _explain_step_share(working: Working, girder: Girder, station: Station, tag: str) -> None:
    """Write the steps to `x_<tag>`, the place of a step, and `k_<tag>`, its share of the mid-span dead moment."""
    _explain_end_share(working, girder)
    working.given("l_step", Message("girder.step-length", "Length of each step"), girder.plate.step_mm, "mm")
    label = Message("girder.step-distance", "From the support to the inner end of step {number}", number=station.layers)
    working.step(f"x_{tag}", label, f"a + {station.layers} * l_step", station.from_support_mm, "mm")
    label = Message("girder.step-share", "Dead moment there over that at mid-span")
    share = uniform_share(girder, station.from_support_mm)
    working.step(f"k_{tag}", label, f"4 * x_{tag} / L * (1 - x_{tag} / L)", share)


def explain_live_moment(working: Working, design_knm: float | None, traffic_knm: float | None, live_knm: float) -> None:
    """Write the steps to `M_L`, the live moment to check, from whichever of the two moments there are."""
    working.heading = CHECKS
    symbols = []
    if design_knm is not None:
        working.given("M_design", Message("girder.design-moment", "Design live moment"), design_knm, KNM)
        symbols.append("M_design")
    if traffic_knm is not None:
        source = Message("girder.traffic-source", "The loads, about once a year")
        working.given(
            "M_traffic", Message("girder.traffic-moment-step", "Moment of the loads"), traffic_knm, KNM, source
        )
        symbols.append("M_traffic")
    label = Message("girder.checked-moment-step", "Live moment to check")
    if not symbols:
        working.step("M_L", label, "", live_knm, KNM, Message("girder.allowable-source", "The allowable live moment"))
        return
    formula = "max(M_design, M_traffic)" if len(symbols) > 1 else symbols[0]
    working.step("M_L", label, formula, live_knm, KNM)


def explain_end_moments(working: Working, girder: Girder, dead_knm: float, live_knm: float) -> None:
    """Write the steps to the dead and live moments at the plate's end."""
    working.heading = CHECKS
    _explain_end_share(working, girder)
    label = Message("girder.end-dead-moment", "Dead moment at the plate's end")
    working.step("M_D_end", label, "k_end * M_D", dead_knm, KNM)
    label = Message("girder.end-live-moment", "Live moment at the plate's end")
    working.step("M_L_end", label, _live_formula(girder, "a", "k_end"), live_knm, KNM, _WORST_PLACING)


def explain_step_moments(working: Working, girder: Girder, station: Station, dead_knm: float, live_knm: float) -> None:
    """Write the steps to the dead and live moments at the inner end of a step."""
    working.heading = CHECKS
    _explain_step_share(working, girder, station, "step")
    label = Message("girder.step-dead-moment", "Dead moment at the step")
    working.step("M_D_step", label, "k_step * M_D", dead_knm, KNM)
    label = Message("girder.step-live-moment", "Live moment at the step")
    working.step("M_L_step", label, _live_formula(girder, "x_step", "k_step"), live_knm, KNM, _WORST_PLACING)


def _live_formula(girder: Girder, distance: str, uniform_share_symbol: str) -> str:
    """Return the formula of the live moment at a distance from a support, or none if the loads differ in pattern."""
    if girder.four_point is not None or girder.traffic_pattern != girder.live_pattern:
        return ""
    if girder.live_pattern == "uniform":
        return f"{uniform_share_symbol} * M_L"
    return f"4 * M_L * {distance} / L * (1.5 - 2 * {distance} / L)"


def _times(factor: float, symbol: str) -> str:
    """Return the formula of a factor times a symbol, in which a factor of 1 is left out."""
    return symbol if factor == 1 else f"{factor!r} * {symbol}"


def explain_condition(
    working: Working, condition: Condition, live_knm: float, where: Message | None, tag: str = ""
) -> None:
    """Write the steps to a condition's demand and capacity.

    `where` names the state or place of its resistance, if that matters. Away from mid-span, `tag` ends the symbols of
    the moments.
    """
    resistances = {
        "service": ("M_y", YIELD_MOMENT),
        "factored": ("M_u", ULTIMATE_MOMENT),
        "residual": ("M_u0", Message("girder.bare-ultimate-moment", "Bare ultimate moment")),
    }
    symbol, label = resistances[condition.key]
    resistance = symbol + tag
    working.heading = CHECKS
    source = Message("girder.fibre-analysis", "Fibre analysis of the section")
    working.given(resistance, qualified(label, where), condition.resistance_knm, KNM, source)

    name = CONDITIONS[condition.key]
    source = Message("girder.conditions-source", "Schnerch and others, section 3.1")
    dead = _times(condition.dead_factor, f"M_D{tag}")
    live = _times(condition.live_factor, f"M_L{tag}")
    label = Message("girder.demand", "Demand, {condition} condition", condition=name)
    working.step(f"S_{condition.key}{tag}", label, f"{dead} + {live}", condition.demand_knm(live_knm), KNM, source)
    label = Message("girder.capacity", "Capacity, {condition} condition", condition=name)
    formula = _times(condition.share, resistance)
    working.step(f"R_{condition.key}{tag}", label, formula, condition.capacity_knm, KNM, source)


def _explain_adhesive(working: Working, stress: AdhesiveStress, case: AdhesiveCase, tag: str, where: Message) -> float:
    """Write the steps to the largest principal stress of a case, and return it in MPa."""
    closed_form = Message("girder.closed-form", "Closed form (Schnerch and others, Eq. 1; Smith and Teng)")
    source = closed_form if stress.steps == 1 else MULTILAYER
    return explain_principal(working, tag, where, case.stresses_mpa, source)


def explain_factored_adhesive(working: Working, stress: AdhesiveStress, case: AdhesiveCase, limit_mpa: float) -> float:
    """Write the steps to the adhesive's stress under factored load and to its limit, and return the stress in MPa."""
    adhesive = stress.elastic.girder.adhesive
    where = Message("girder.under-factored-load", "factored load, {state}", state=case.state.temperature_name)
    stress_mpa = _explain_adhesive(working, stress, case, "factored", where)
    working.given(
        "f_glue", Message("girder.adhesive-strength", "Strength of the adhesive"), adhesive.strength_mpa, "MPa"
    )
    working.given(
        "gamma_glue", Message("girder.adhesive-factor", "Partial factor of the adhesive"), adhesive.partial_factor
    )
    label = Message("girder.factored-strength", "Factored strength")
    working.step("f_factored", label, "f_glue / gamma_glue", limit_mpa, "MPa")
    return stress_mpa


def explain_repeated_adhesive(working: Working, stress: AdhesiveStress, case: AdhesiveCase, limit_mpa: float) -> float:
    """Write the steps to the adhesive's stress under repeated load and to its limit, and return the stress in MPa."""
    where = Message("girder.under-repeated-load", "repeated load, {state}", state=case.state.temperature_name)
    stress_mpa = _explain_adhesive(working, stress, case, "repeated", where)
    label = Message("girder.repeating-share", "Fatigue threshold as a share of the strength")
    working.given("k_glue", label, stress.elastic.girder.adhesive.fatigue_threshold_ratio)
    label = Message("girder.fatigue-threshold", "Fatigue threshold as a stress")
    working.step("f_repeated", label, "k_glue * f_glue", limit_mpa, "MPa")
    return stress_mpa
