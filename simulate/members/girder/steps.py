"""The girder's worked steps. Heights are from the steel's underside, and areas are as steel."""

from simulate.assessment.assessment import CHECKS, DETAIL, SECTION
from simulate.assessment.sections import Section
from simulate.assessment.working import Working
from simulate.members.base import explain_expansion, explain_response
from simulate.members.girder.design import Condition
from simulate.members.girder.elastic import ElasticGirder, deck_strip, plate_strip, steel_strips
from simulate.members.girder.inputs import NMM_PER_KNM, Girder

KNM = "kN m"
# Formulas of a piece's area, the height of its centre and its own second moment
_Piece = tuple[str, str, str]
_STEEL: _Piece = ("A_s", "y_s", "I_s")


def _combine(
    working: Working, elastic: ElasticGirder, section: Section, tag: str, name: str, pieces: list[_Piece]
) -> None:
    modulus_mpa = elastic.girder.steel.modulus_mpa
    formula = " + ".join(area for area, _, _ in pieces)
    working.step(f"A_{tag}", f"Area, {name}", formula, section.axial_n / modulus_mpa, "mm²")
    formula = f"({' + '.join(f'{area} * {height}' for area, height, _ in pieces)}) / A_{tag}"
    working.step(f"y_{tag}", f"Neutral axis above the underside, {name}", formula, section.centroid_y_mm, "mm")
    terms = [f"{area} * ({height} - y_{tag}) ** 2" for area, height, _ in pieces]
    formula = " + ".join([own for _, _, own in pieces if own] + terms)
    working.step(f"I_{tag}", f"Second moment, {name}", formula, section.rigidity_nmm2 / modulus_mpa, "mm⁴")
    modulus_mm3 = NMM_PER_KNM / elastic.mpa_per_knm(section)
    working.step(f"W_{tag}", f"Section modulus at the underside, {name}", f"I_{tag} / y_{tag}", modulus_mm3, "mm³")


def _deck_pieces(working: Working, girder: Girder, section: Section, tag: str) -> list[_Piece]:
    if (deck := girder.deck) is None:
        return []
    slab = deck_strip(girder)
    working.given("E_c", "Modulus of the concrete", deck.elastic_modulus_mpa, "MPa")
    if "b_c" not in working:
        width_mm = slab.width_mm * deck.elastic_modulus_mpa / girder.steel.modulus_mpa
        working.given("b_deck", "Effective width of the deck", slab.width_mm, "mm")
        working.step("b_c", "The same as steel", "b_deck * E_c / E_s", width_mm, "mm")
    working.given("h", "Height of the deck's top", slab.top_mm, "mm")
    depth_mm = min(slab.top_mm - section.centroid_y_mm, slab.height_mm)
    working.given(f"c_{tag}", "Depth of concrete in compression", depth_mm, "mm", "The deck above the neutral axis")
    pieces = [(f"b_c * c_{tag}", f"(h - c_{tag} / 2)", f"b_c * c_{tag} ** 3 / 12")]
    for number, layer in enumerate(deck.bars, 1):
        area_mm2 = layer.area_mm2 * layer.modulus_mpa / girder.steel.modulus_mpa
        working.given(f"A_r{number}", f"Area of bars as steel, layer {number}", area_mm2, "mm²")
        working.given(f"y_r{number}", f"Height of bars, layer {number}", slab.top_mm - layer.depth_mm, "mm")
        pieces.append((f"A_r{number}", f"y_r{number}", ""))
    return pieces


def explain_section(working: Working, elastic: ElasticGirder) -> None:
    if "W_0" in working:
        return
    girder, pieces = elastic.girder, []
    working.heading = SECTION
    working.given("E_s", "Modulus of the steel", girder.steel.modulus_mpa, "MPa")
    centres = ("h_1 / 2", "(h_1 + h_2 / 2)", "(h_1 + h_2 + h_3 / 2)")
    for n, strip, name, centre in zip(
        "123", steel_strips(girder), ("bottom flange", "web", "top flange"), centres, strict=True
    ):
        working.given(f"b_{n}", f"Breadth of the {name}, after any loss", strip.width_mm, "mm")
        working.given(f"h_{n}", f"Height of the {name}, after any loss", strip.height_mm, "mm")
        pieces.append((f"b_{n} * h_{n}", centre, f"b_{n} * h_{n} ** 3 / 12"))
    if girder.deck is None:
        base = [("A_0", "y_0", "I_0")]
        _combine(working, elastic, elastic.bare, "0", "steel", pieces)
    else:
        base = [_STEEL]
        _combine(working, elastic, elastic.steel, "s", "steel alone", pieces)
        _combine(
            working,
            elastic,
            elastic.bare,
            "0",
            "with the deck",
            base + _deck_pieces(working, girder, elastic.bare, "0"),
        )
    if (cfrp := girder.cfrp) is not None:
        working.given("E_f", "Modulus of the CFRP", cfrp.modulus_mpa, "MPa")
        working.given("b_f", "Width of the plate", cfrp.width_mm, "mm")
        working.given("t_f", "Thickness of the plate", cfrp.thickness_mm, "mm")
        working.given("t_a", "Thickness of the glue line", girder.adhesive.thickness_mm, "mm")
        plate = plate_strip(girder, cfrp.thickness_mm).section(cfrp.modulus_mpa / girder.steel.modulus_mpa)
        working.step("A_f", "Area of the plate as steel", "b_f * t_f * E_f / E_s", plate.axial_n, "mm²")
        working.step("y_f", "Height of the plate's centre", "-t_a - t_f / 2", plate.centroid_y_mm, "mm")
        pieces = [
            *base,
            *_deck_pieces(working, girder, elastic.strengthened, "p"),
            ("A_f", "y_f", "A_f * t_f ** 2 / 12"),
        ]
        _combine(working, elastic, elastic.strengthened, "p", "with the plate", pieces)
    working.given("M_D", "Dead moment", girder.dead_moment_knm, KNM)
    if girder.steel_alone_moment_knm:
        working.given("M_s", "The part of it on the steel alone", girder.steel_alone_moment_knm, KNM)


def explain_end_share(working: Working, girder: Girder) -> None:
    if "k_end" not in working:
        working.given("L", "Span", girder.span_mm, "mm")
        working.given("a", "From the support to the plate's end", girder.plate.end_distance_mm, "mm")
        label = "Dead moment at the plate's end over that at mid-span"
        working.step("k_end", label, "4 * a / L * (1 - a / L)", girder.end_moment_share)


def explain_detail(working: Working, girder: Girder, location: str) -> None:
    elastic, response = ElasticGirder.of(girder), girder.response(location)
    explain_section(working, elastic)

    def bare(moment: str) -> str:
        return f"M_s / W_s + ({moment} - M_s) / W_0" if girder.steel_alone_moment_knm else f"{moment} / W_0"

    working.heading = DETAIL
    if girder.cfrp is None:
        explain_response(working, response, "", "", f"1e6 * ({bare('M_D')})", "")
    elif location == "plate-end":
        explain_end_share(working, girder)
        explain_response(working, response, "", "", f"1e6 * k_end * ({bare('M_D')})", "The steel is bare there")
    else:
        explain_expansion(working, girder.steel, girder.cfrp)
        working.given("M_b", "Moment at bonding", girder.bonding_moment_knm, KNM)
        formula, per_strain_mpa = "-E_s * A_f * (1 / A_p + (y_p - y_f) / W_p)", elastic.mismatch_stress_mpa(1.0)
        working.step("k_f", "Flange stress for a unit stretch of the plate", formula, per_strain_mpa, "MPa")
        dead = f"1e6 * ({bare('M_b')} + (M_D - M_b) / W_p)"
        if girder.cfrp.prestress_mpa:
            working.given("sigma_p", "Prestress in the plate", girder.cfrp.prestress_mpa, "MPa")
            dead += " + k_f * sigma_p / E_f"
        explain_response(working, response, "W_0 / W_p", "k_f * (alpha_s - alpha_f)", dead, "Transformed section")


def explain_condition(working: Working, condition: Condition, live_knm: float, where: str, tag: str = "") -> None:
    """`tag` ends the symbols of the moments, such as `M_D` and `M_L`, at a place other than mid-span."""
    working.heading = CHECKS
    name, resistance = condition.name, condition.symbol + tag
    working.given(resistance, condition.label + where, condition.resistance_knm, KNM, "Fibre analysis of the section")

    def times(factor: float, symbol: str) -> str:
        return symbol if factor == 1 else f"{factor!r} * {symbol}"

    formula = f"{times(condition.dead_factor, 'M_D' + tag)} + {times(condition.live_factor, 'M_L' + tag)}"
    source = "Schnerch and others, section 3.1"
    working.step(f"S_{name}{tag}", f"Demand, {name} condition", formula, condition.demand_knm(live_knm), KNM, source)
    formula = times(condition.share, resistance)
    working.step(f"R_{name}{tag}", f"Capacity, {name} condition", formula, condition.capacity_knm, KNM, source)
