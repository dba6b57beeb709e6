"""EN 1993-2's check with FLM3, in its own order and symbols."""

from simulate.assessment.step_recorder import Working
from simulate.facts.messages import Message
from simulate.life.lambda_check import LambdaCheck
from simulate.traffic.codes import eurocode
from simulate.traffic.codes.procedure import Passage
from simulate.traffic.road.vehicles import standard_fleets
from simulate.worked.explanation.code_load import CodeCase, explain_factor, explain_static_range


def explain_lambda_check(working: Working, case: CodeCase, check: LambdaCheck, symbol: str) -> None:
    """Write the steps from FLM3's range to the utilisation, which is `symbol`."""
    load = case.load
    (lorry,) = standard_fleets()["FLM3"].classes
    passage = Passage(lorry, load.worst_lane, factor=1.0, share=1.0)
    label = Message("code.en-static", "Range under FLM3, in the worst lane")
    explain_static_range(working, case, passage, "Delta_sigma_0", label)
    working.step("f", Message("code.scale", "Factor on the load"), "", load.scale)
    label = Message("code.en-reference-range", "Reference stress range")
    working.step("Delta_sigma_p", label, "f * Delta_sigma_0", check.range_mpa, "MPa")
    _explain_factors(working, check)

    label = Message("code.en-impact", "Further dynamic factor")
    source = Message("code.source-en-impact", "FLM3 includes that of a good road surface")
    explain_factor(working, "Phi_2", label, load.dynamic_factor or 1.0, load.dynamic_factor, "", source)
    label = Message("code.en-equivalent-range", "Equivalent range at two million cycles, in the steel alone")
    source = Message("code.source-en-range", "EN 1993-2, Eq. 9.2")
    working.step(
        "Delta_sigma_E2", label, "lambda_all * Phi_2 * Delta_sigma_p", check.equivalent_range_mpa, "MPa", source
    )
    label = Message("code.en-strength", "Category, with its size effect, divided by its partial factor")
    working.step("Delta_sigma_Cd", label, "", check.strength_mpa, "MPa")
    formula = "Delta_sigma_E2 / Delta_sigma_Cd"
    if abs(check.service_factor - 1) > 1e-9:
        label = Message("code.en-service", "Stress over the years of service, as a share of today's in the steel alone")
        source = Message(
            "code.source-en-service",
            "Not part of the code: the fifth-power mean over all trucks, counting a repair from its date and "
            "any growth in weight",
        )
        working.step("k_t", label, "", check.service_factor, "", source)
        formula = f"k_t * {formula}"
    source = Message("code.source-en-check", "EN 1993-2, Eq. 9.7, which allows 1")
    working.step(symbol, Message("code.en-utilisation", "Utilisation"), formula, check.utilisation, "", source)


def _explain_factors(working: Working, check: LambdaCheck) -> None:
    """Write the four damage equivalence factors, the most that the code allows, and the factor that results."""
    load = check.load
    given = load.factors
    lambda_1, lambda_2, lambda_3, lambda_4 = check.factors
    if eurocode.is_at_support(load, check.code_line):
        length_label = Message("code.en-length-at-support", "Critical length, for a section at a support")
    else:
        length_label = Message("code.en-length-in-span", "Critical length, for a section in the span")
    working.step("L", length_label, "", eurocode.critical_length_m(load, check.code_line), "m")
    label = Message("code.en-lambda-1", "Factor for the critical length")
    source = Message("code.source-lambda-1", "EN 1993-2, Figure 9.5")
    explain_factor(working, "lambda_1", label, lambda_1, given.lambda_1, "", source)

    label = Message("code.en-mean-weight", "Fifth-power mean weight of FLM4's trucks")
    working.step("Q_m1", label, "", eurocode.mean_weight_kn(load), "kN")
    label = Message("code.en-lorries", "Trucks a year in the worst lane")
    source = Message("code.source-en-lorries", "The mean over the years of service, with no year under today's")
    working.step("N_obs", label, "", check.lorries_per_year, "", source)
    label = Message("code.en-lambda-2", "Factor for the traffic")
    formula = f"Q_m1 / {eurocode.REFERENCE_WEIGHT_KN} * (N_obs / {eurocode.REFERENCE_LORRIES}) ** 0.2"
    source = Message("code.source-lambda-2", "EN 1993-2, Eq. 9.10")
    explain_factor(working, "lambda_2", label, lambda_2, given.lambda_2, formula, source)

    working.step("t_Ld", Message("code.en-years", "Years of service, past and to come"), "", check.years, "years")
    label = Message("code.en-lambda-3", "Factor for the years of service")
    formula = f"(t_Ld / {eurocode.REFERENCE_YEARS}) ** 0.2"
    source = Message("code.source-lambda-3", "EN 1993-2, Eq. 9.11")
    explain_factor(working, "lambda_3", label, lambda_3, given.lambda_3, formula, source)

    label = Message("code.en-lambda-4", "Factor for the other lanes")
    source = Message("code.source-lambda-4", "EN 1993-2, Eq. 9.12")
    explain_factor(working, "lambda_4", label, lambda_4, given.lambda_4, "", source)
    label = Message("code.en-lambda-max", "Largest factor, which the fatigue limit sets")
    source = Message("code.source-lambda-max", "EN 1993-2, Figure 9.6")
    lambda_max = eurocode.lambda_max(load, check.code_line)
    explain_factor(working, "lambda_max", label, lambda_max, given.lambda_max, "", source)
    label = Message("code.en-lambda", "Damage equivalence factor")
    formula = "min(lambda_1 * lambda_2 * lambda_3 * lambda_4, lambda_max)"
    working.step("lambda_all", label, formula, check.factor, "", Message("code.source-lambda", "EN 1993-2, Eq. 9.9"))
