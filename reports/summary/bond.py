"""What the first screen says of the bond."""

from reports import wording
from reports.wording import counted, in_years, plain
from simulate.results.bond import BondCase, BondResult

# Fewer peaks a year than this are as good as none.
_FEWEST_PEAKS = 1e-6


def peaks_a_year(case: BondCase) -> str:
    peaks = case.peaks_over_threshold_per_year
    return "none" if peaks < _FEWEST_PEAKS else plain(peaks, 3 if peaks >= 10 else 2)


def steps_sentence(bond: BondResult) -> str:
    """Empty where the number of steps is not the designer's to choose."""
    if bond.steps is None:
        return ""
    if bond.steps_needed is None:
        return (
            f"Steps of {plain(bond.step_mm)} mm alone do not meet every check of the end. A thinner, wider plate helps."
        )
    has = "is square" if bond.steps == 1 else f"has {bond.steps} steps"
    if bond.steps_needed == 1:
        return "A square end is enough." if bond.steps == 1 else f"The end {has}; a square one would do."
    aim = "to stay under the threshold" if bond.outcome == "life" else "to pass"
    if bond.steps_needed == bond.steps:
        return f"The end {has} of {plain(bond.step_mm)} mm, the fewest that it takes {aim}."
    return f"The end {has}; it takes {bond.steps_needed} steps of {plain(bond.step_mm)} mm {aim}."


def bonding_sentence(bond: BondResult) -> str:
    if bond.best_bonding_temperature_c is None:
        return ""
    return (
        f"Of the temperatures at which adhesive is worked, bonding with the steel at "
        f"{plain(bond.best_bonding_temperature_c)} °C is best for the bond: it gives a use of "
        f"{plain(bond.best_bonding_use, 2)}."
    )


def state_sentence(bond: BondResult) -> str:
    assert bond.fatigue_use is not None
    assert bond.threshold is not None
    side = "over" if bond.fatigue_use > bond.threshold else "under"
    digits = 2 if abs(bond.fatigue_use - bond.threshold) > 0.01 else 4
    text = (
        f"Under repeated load, with the steel at {bond.worst_temperature_c:z.0f} °C, its use reaches "
        f"{plain(bond.fatigue_use, digits)}, which is {side} the fatigue threshold of {plain(bond.threshold)}."
    )
    if bond.outcome == "life":
        return f"{text} On your curve its design life is {in_years(wording.life(bond.design_life_years))}."
    if bond.outcome == "not-established":
        return f"{text} So it has no established life, which would take a curve from tests (bond.curve)."
    return text


def _weather_sentence(bond: BondResult) -> str:
    warm, steady = bond.with_thermal, bond.without_thermal
    if warm is None or steady is None or bond.years is None:
        return ""
    chance, without = (wording.probability(case.failure_probability) for case in (warm, steady))
    text = f"For a well-made, dry joint its probability within {counted(bond.years, 'year')} is {chance}"
    text += ", with temperature or without." if chance == without else f", and without temperature {without}."
    if max(warm.peaks_over_threshold_per_year, steady.peaks_over_threshold_per_year) >= 0.01:
        text += f" Peaks a year over the threshold: {peaks_a_year(warm)}; without temperature, {peaks_a_year(steady)}."
    return text


def bond_findings(bond: BondResult | None) -> dict[str, str]:
    """Topics and their sentences."""
    if bond is None:
        return {}
    if not bond.assessed:
        return {"Bond": f"The bond was not assessed, as {bond.reason}."}
    design = [steps_sentence(bond), bonding_sentence(bond)]
    found = {
        "Bond": state_sentence(bond),
        "Sudden debonding": _weather_sentence(bond),
        "Plate's end": " ".join(design).strip(),
    }
    return {topic: text for topic, text in found.items() if text}
