"""The design life against a slow reference, which writes out every vehicle and hour and counts them with `rainflow`.

The reference takes from the program only the member's factors and the hours of weather, which have tests of their
own. Its damage after `YEARS` is made the Miner limit, so the design life must be `YEARS`.
"""

from itertools import combinations, product

import numpy as np
import pytest
import rainflow

import scenarios
from scenarios.assessment.read_inputs import Preparer
from scenarios.assessment.steel_life import SteelLife

FACTORS = {
    "kind": ["pulses", "histogram", "history", "trucks", "trains"],
    "reversal": ["one-sign", "reversing"],
    "past": ["new", "old"],
    "growth": ["steady", "rising", "falling"],
    "cut_off": ["code", "modified-miner"],
    "mean_stress": ["none", "JSSC", "EN1993"],
    "temperature": ["indoors", "tokyo"],
    "place": ["tie", "mid-span", "plate-end"],
}
YEARS = 12
PAST_YEARS = 6
PAST = {"opened": 2020, "repaired": 2026, "traffic": [[2020, 0.4], [2026, 1]], "stress": [[2020, 0.6], [2026, 1]]}
# Per cent a year, in number and in weight
GROWTH = {"steady": (0, 0), "rising": (4, 1), "falling": (-6, -0.5)}
PER_DAY = 24
SIZE_MPA = 40
# A weak detail, so that a few vehicles a day end its life, and each part of its curve has a share in that
STRENGTH_MPA, KNEE_MPA, CUT_OFF_MPA = 25, 24, 19
CURVE = {"strength_mpa": 25, "constant_amplitude_limit_mpa": 24, "second_slope": 5, "cut_off_mpa": 19}
# Pushes the other way, and by itself is under the cut-off
OPPOSITE = {"type": "history", "stress_in": "bare", "values": [0, -18, 0], "per_day": 17}
SPAN_M = 20
TIE = {"type": "axial", "stiffness_ratio": 0.4, "dead_stress_mpa": -15}
GIRDER = {
    "type": "girder",
    "span_m": SPAN_M,
    "dead_moment_knm": 10,
    "steel": {
        "depth_mm": 900,
        "flange_width_mm": 300,
        "flange_thickness_mm": 20,
        "web_thickness_mm": 12,
        "yield_mpa": 355,
    },
    "cfrp": {
        "width_mm": 280,
        "thickness_mm": 8,
        "modulus_mpa": 400_000,
        "end_distance_mm": 4000,
        "rupture_strain": 0.004,
    },
}


def pairs_of(case):
    return set(combinations(case.items(), 2))


def covering_cases():
    """Cases that between them hold every pair of values of two factors. Each next one adds the most new pairs."""
    candidates = [dict(zip(FACTORS, values, strict=True)) for values in product(*FACTORS.values())]
    # Cases with the most going on come first, and so win a tie.
    candidates = [(case, pairs_of(case)) for case in reversed(candidates)]
    missing = set().union(*(pairs for _, pairs in candidates))
    while missing:
        case, pairs = max(candidates, key=lambda candidate: len(candidate[1] & missing))
        missing -= pairs
        yield case


def crossing_knm(loads_kn, behind_front_m, at_m):
    """The moment at `at_m` on the simple span, at each moment when an axle is there or at a support."""
    fronts_m = np.sort(np.add.outer([0, at_m, SPAN_M], behind_front_m).ravel())
    axles_m = fronts_m[:, None] - behind_front_m
    return np.interp(axles_m, [0, at_m, SPAN_M], [0, at_m * (SPAN_M - at_m) / SPAN_M, 0]) @ loads_kn


def main_load(kind, span):
    """The load's table, one passage's bare stress in MPa, and a function that draws the factors of n passages."""
    stress = {"type": kind, "stress_in": "bare"}
    pulse = np.array([0.0, 1, 0])
    if kind == "pulses":
        sizes = {"distribution": "lognormal", "mean": SIZE_MPA, "cov": 0.3}
        sd = np.sqrt(np.log(1 + 0.3**2))
        table = stress | {"per_day": PER_DAY, "stress_range_mpa": sizes}
        return table, SIZE_MPA * pulse, lambda rng, n: rng.lognormal(-(sd**2) / 2, sd, n)
    if kind == "histogram":
        table = stress | {"ranges_mpa": [[17, 12], [30, 9], [55, 3]], "period_days": 1}
        return table, pulse, lambda rng, n: rng.choice([17, 30, 55], n, p=[12 / 24, 9 / 24, 3 / 24])
    if kind == "history":
        values = [0, SIZE_MPA, 5, 33, 0]
        return stress | {"values": values, "per_day": PER_DAY}, np.array(values), lambda rng, n: np.ones(n)

    table = {"type": kind, "per_day": PER_DAY}
    at_m = span.position_m if span else SPAN_M / 2
    if kind == "trucks":
        table["vehicles"] = "FLM3"
        moments_knm = crossing_knm(np.full(4, 120), np.array([0, 1.2, 7.2, 8.4]), at_m)
    else:
        wagon = {"axle_loads_kn": 200, "gaps_m": [2, 16, 2], "count": 2}
        table |= {"trains": [{"vehicles": [wagon]}], "dynamic_factor": 1.1}
        moments_knm = 1.1 * crossing_knm(np.full(4, 200), np.array([2, 18, 22, 38]), at_m)
    if span is None:
        table |= {"stress_in": "bare", "influence_line": {"spans_m": [SPAN_M], "section_modulus_mm3": 1e7}}
    passage_mpa = moments_knm * (span.bare_stress_mpa_per_knm if span else 0.1)
    scale = SIZE_MPA / passage_mpa.max()
    return table | {"scale": scale}, scale * passage_mpa, lambda rng, n: np.ones(n)


def passages(rng, table, passage_mpa, draw_factors, number_shares, stress_shares):
    """One load's points in these years: their hours and their live stress. A history comes like clockwork."""
    expected = np.append(0, np.cumsum(365 * table.get("per_day", PER_DAY) * number_shares))
    if table["type"] == "history":
        arrivals = np.arange(rng.random(), expected[-1])
    else:
        arrivals = rng.uniform(0, expected[-1], rng.poisson(expected[-1]))
    years = np.interp(arrivals, expected, np.arange(expected.size))
    factors = draw_factors(rng, years.size) * stress_shares[years.astype(int)]
    return np.repeat(8760 * years, passage_mpa.size), np.outer(factors, passage_mpa).ravel()


def counted_damage(stress_mpa, case):
    """Miner's sum of a history, with the curve and the credits for compression written out."""
    changed = stress_mpa[np.diff(stress_mpa, prepend=np.inf) != 0]
    turns = changed[np.r_[True, np.diff(np.sign(np.diff(changed))) != 0, True]]
    ranges, means, counts = np.array([cycle[:3] for cycle in rainflow.extract_cycles(turns.tolist())]).T
    high, low = means + ranges / 2, means - ranges / 2
    if case["mean_stress"] == "EN1993":
        ranges = np.maximum(high, 0) - np.maximum(low, 0) + 0.6 * (np.minimum(high, 0) - np.minimum(low, 0))
    if case["mean_stress"] == "JSSC":
        ratio = low / np.maximum(high, 1e-9)
        ranges = ranges / np.where(ratio <= -1, 1.3 * (1 - ratio) / (1.6 - ratio), 1)
    damage = (ranges / STRENGTH_MPA) ** 3 / 2e6
    if case["cut_off"] == "code":
        damage *= np.minimum(ranges / KNEE_MPA, 1) ** 2 * (ranges > CUT_OFF_MPA)
    return counts @ damage


def written_out(parts, hourly_mpa, live_factor):
    """The stress at each hour and at each point of each passage, in order of time."""
    hours = np.arange(float(hourly_mpa.size))
    times_h = np.concatenate([hours, *(part[0] for part in parts)])
    live_mpa = np.concatenate([0 * hours, *(part[1] for part in parts)])
    order = np.argsort(times_h, kind="stable")
    return np.interp(times_h[order], hours, hourly_mpa) + live_factor * live_mpa[order]


def tables_of(case):
    """The scenario without its loads."""
    tables = {"member": TIE, "detail": {"curve": CURVE, "rule": case["cut_off"], "mean_stress": case["mean_stress"]}}
    if case["place"] != "tie":
        tables["member"] = GIRDER
        tables["detail"]["location"] = case["place"]
    if case["temperature"] == "tokyo":
        tables |= {"climate": {"site": "tokyo"}, "member_temperature": {"model": "factor", "factor": 1.5}}
    return tables


@pytest.mark.parametrize("case", list(covering_cases()), ids=lambda case: " ".join(case.values()))
def test_the_design_life_is_that_of_every_vehicle_and_hour(case):
    rng = np.random.default_rng(1)
    tables = tables_of(case)
    detail = Preparer().prepare(scenarios.from_dict(tables)).loaded
    response = detail.response
    number_percent, weight_percent = GROWTH[case["growth"]]
    table, *passage = main_load(case["kind"], response.span)
    loads = [(table | {"growth_percent": number_percent, "weight_growth_percent": weight_percent}, *passage)]
    if case["reversal"] == "reversing":
        loads.append((OPPOSITE, np.array(OPPOSITE["values"]), lambda rng, n: np.ones(n)))
    tables["loads"] = [load[0] for load in loads]

    hourly_mpa = np.full(8760 * YEARS, float(response.dead_stress_mpa))
    if "climate" in tables:
        steel_c = next(detail.weather.stream(rng, 0, YEARS))
        hourly_mpa += response.thermal_stress_mpa_per_c * (steel_c - response.bonding_temperature_c)
    parts = []
    for load in loads:
        number_shares = (1 + load[0].get("growth_percent", 0) / 100) ** np.arange(YEARS)
        stress_shares = (1 + load[0].get("weight_growth_percent", 0) / 100) ** np.arange(YEARS)
        parts.append(passages(rng, *load, number_shares, stress_shares))
    damage = counted_damage(written_out(parts, hourly_mpa, response.live_stress_factor), case)

    if case["past"] == "old":
        tables["history"] = PAST
        middles = PAST["opened"] + 0.5 + np.arange(PAST_YEARS)
        shares = [np.interp(middles, *np.transpose(PAST[key])) for key in ("traffic", "stress")]
        parts = [passages(rng, *load, *shares) for load in loads]
        bare_mpa = np.full(8760 * PAST_YEARS, float(response.bare_dead_stress_mpa))
        damage += counted_damage(written_out(parts, bare_mpa, 1), case)

    tables["detail"]["miner_limit"] = damage
    prepared = Preparer().prepare(scenarios.from_dict(tables))
    site = prepared.make_site() if prepared.make_site else None
    assert SteelLife(prepared.loaded, site).design_years == pytest.approx(YEARS, rel=0.03)
