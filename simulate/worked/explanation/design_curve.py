"""The worked steps from a standard's S-N curve to the design curve."""

from simulate.assessment.step_recorder import Working
from simulate.facts.messages import Message
from simulate.fatigue.code_tables import REFERENCE_CYCLES, REFERENCE_THICKNESS_MM, CodeCurve
from simulate.fatigue.curves import Curve
from simulate.fatigue.detail import Detail, thickness_factor
from simulate.worked.mechanics.damage_classes import knee_cycles

_RULES = {
    "code": Message("worked.rule-code", "The standard's rule below the limit"),
    "modified-miner": Message("worked.rule-modified-miner", "Modified Miner: one slope, with no limit"),
    "haibach": Message("worked.rule-haibach", "Haibach: 2m - 1 below the knee, with no cut-off"),
    "miner": Message("worked.rule-miner", "Miner: no damage below the limit"),
}


def explain_curve(working: Working, detail: Detail) -> None:
    """Write the design curve's strength `Delta_sigma_C`, its slopes, and any limit, cut-off and knee."""
    working.heading = Message("worked.curve-heading", "The S-N curve")
    curve = detail.design_curve()
    if isinstance(detail.curve, str):
        source = Message("worked.named-curve", "{name}", name=detail.curve)
    else:
        source = Message("worked.curve-as-given", "As given")
    reference_mpa = detail.code_curve.first_slope_strength_mpa
    factor = curve.strength_mpa / reference_mpa
    symbol = "Delta_sigma_C" if factor == 1 else "Delta_sigma_ref"
    _explain_strength(working, symbol, detail.code_curve, source)
    working.given("m_1", Message("worked.slope", "Slope"), curve.slope, "", source)
    if factor != 1:
        _explain_factor(working, detail, factor)
        label = Message("worked.design-strength", "Design strength")
        working.step("Delta_sigma_C", label, "k_C * Delta_sigma_ref", curve.strength_mpa, "MPa")

    limit_mpa = curve.knee_mpa or curve.whole_life_limit_mpa
    if limit_mpa:
        label = Message("worked.constant-amplitude-limit", "Constant-amplitude limit")
        working.step("Delta_sigma_D", label, _factored_formula(limit_mpa, factor), limit_mpa, "MPa", source)
    if curve.cut_off_mpa:
        label = Message("worked.cut-off", "Cut-off, up to which a range does no damage")
        formula = _factored_formula(curve.cut_off_mpa, factor)
        working.step("Delta_sigma_cut", label, formula, curve.cut_off_mpa, "MPa", source)
    label = Message("worked.second-slope", "Slope for small ranges")
    working.given("m_2", label, curve.second_slope, "", _RULES[detail.rule])
    if curve.knee_mpa:
        formula = f"{REFERENCE_CYCLES:g} * (Delta_sigma_C / Delta_sigma_D) ** m_1"
        working.step("N_D", Message("worked.knee-cycles", "Endurance at the limit"), formula, knee_cycles(curve))


def _explain_strength(working: Working, symbol: str, values: CodeCurve, source: Message) -> None:
    """Write the first slope's strength at two million cycles as `symbol`, before any factor."""
    label = Message("worked.strength", "Strength at two million cycles")
    if values.first_slope_strength_mpa == values.strength_mpa:
        working.given(symbol, label, values.strength_mpa, "MPa", source)
        return
    working.given("Delta_sigma_given", label, values.strength_mpa, "MPa", source)
    label = Message("worked.knee-as-given", "Range at the knee, which comes before two million cycles")
    working.given("Delta_sigma_knee", label, values.constant_amplitude_limit_mpa, "MPa", source)
    label = Message("worked.first-slope-strength", "The first slope, extended to two million cycles")
    exponent = f"({values.second_slope:g} / {values.slope:g})"
    formula = f"Delta_sigma_knee * (Delta_sigma_given / Delta_sigma_knee) ** {exponent}"
    working.step(symbol, label, formula, values.first_slope_strength_mpa, "MPa")


def _factored_formula(design_mpa: float, factor: float) -> str:
    """The formula of a design stress as `k_C` times the standard's value. It is empty if the factor is 1."""
    if factor == 1:
        return ""
    return f"k_C * {design_mpa / factor:.12g}"


def _explain_factor(working: Working, detail: Detail, factor: float) -> None:
    """Write the factor on the whole curve, `k_C`, from the partial factor and any size effect."""
    working.given("gamma_Mf", Message("worked.partial-factor", "Partial factor on strength"), detail.partial_factor)
    formula = "1 / gamma_Mf"
    if detail.thickness_mm is not None:
        label = Message("worked.size-thickness", "Thickness for the size effect")
        working.given("t_size", label, detail.thickness_mm, "mm")
        size_formula = f"min({REFERENCE_THICKNESS_MM:g} / t_size, 1) ** {detail.size_exponent:g}"
        size_effect = thickness_factor(detail.thickness_mm, detail.size_exponent)
        working.step("k_size", Message("worked.size-effect", "Size effect"), size_formula, size_effect)
        formula = "k_size / gamma_Mf"
    working.step("k_C", Message("worked.curve-factor", "Factor on the whole curve"), formula, factor)


def endurance_formula(curve: Curve, range_symbol: str) -> str:
    """The formula of the cycles to failure at a stress range, in the symbols that `explain_curve` writes."""
    first_slope = f"{REFERENCE_CYCLES:g} * (Delta_sigma_C / {range_symbol}) ** m_1"
    if not curve.knee_mpa:
        return first_slope
    second_slope = f"N_D * (Delta_sigma_D / {range_symbol}) ** m_2"
    function = "max" if curve.second_slope > curve.slope else "min"
    return f"{function}({first_slope}, {second_slope})"
