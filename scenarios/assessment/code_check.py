"""What a scenario's code loads add to its verdict and its result."""

from scenarios.assessment.assumptions import load_name
from scenarios.assessment.loaded_detail import LoadedDetail
from simulate.assessment.assessment import Assessment
from simulate.assessment.step_recorder import Working
from simulate.facts.findings import about
from simulate.facts.messages import Message
from simulate.fatigue.miner import MinerLaw
from simulate.life.lambda_check import LambdaCheck, joint_utilisation
from simulate.results.code import CodeResult
from simulate.results.worked import Step
from simulate.traffic.codes import eurocode
from simulate.traffic.codes.inputs import CodeLoad
from simulate.traffic.codes.source import CodeSource
from simulate.worked.explanation.code_load import CodeCase, explain_aashto, explain_jra
from simulate.worked.explanation.lambda_factors import explain_lambda_check

_LAMBDA_CHECK = Message("code.lambda-use", "Utilisation in EN 1993-2's fatigue check with FLM3")
# The S-N curves that each code's load is meant for
_CURVES_OF_CODE = {"JRA": "JSSC", "AASHTO": "AASHTO", "EN1991": "EN1993"}


def _code_loads(loaded: LoadedDetail) -> dict[int, CodeLoad]:
    """Each code load as it acts at this detail, by its number."""
    return {index: load for index, load in enumerate(loaded.loads) if isinstance(load, CodeLoad)}


def _law(loaded: LoadedDetail) -> MinerLaw | None:
    """Miner's sum on the detail's curve, or None if the life is not that of an S-N curve."""
    scenario = loaded.scenario
    if scenario.detail.curve is None or scenario.member.crack_path() is not None:
        return None
    return MinerLaw(scenario.detail.design_curve())


def _cases(loaded: LoadedDetail) -> dict[int, CodeCase]:
    """Each code load with all that its steps need at this detail, by its number."""
    required_years = loaded.scenario.required_life_years
    cases = {}
    for index, load in _code_loads(loaded).items():
        traffic = loaded.traffic[index]
        cases[index] = CodeCase(load, traffic, loaded.response, _law(loaded), loaded.limit.prior_damage, required_years)
    return cases


def _lambda_checks(loaded: LoadedDetail) -> dict[int, LambdaCheck]:
    """EN 1993-2's check at this detail, by the number of each load that it can be made for."""
    checks = {}
    for index, load in _code_loads(loaded).items():
        traffic = loaded.traffic[index]
        assert isinstance(traffic.source, CodeSource)
        code_line = traffic.source.code_line
        law = _law(loaded)
        if load.code == "EN1991" and law is not None and eurocode.has_lambda(load, code_line):
            checks[index] = LambdaCheck(
                load=load,
                code_line=code_line,
                traffic=traffic,
                live_stress_factor=loaded.response.live_stress_factor,
                strength_mpa=law.curve.strength_mpa,
                history=loaded.scenario.history,
                required_years=loaded.scenario.required_life_years,
            )
    return checks


def _lambda_use(loaded: LoadedDetail) -> float:
    """The utilisation in EN 1993-2's check at this detail, under all loads that it is made for."""
    return joint_utilisation(list(_lambda_checks(loaded).values()))


def _worst_for_lambda(loaded: LoadedDetail) -> LoadedDetail:
    """The member's place with the highest utilisation in EN 1993-2's check; this detail if there is no such check."""
    if not any(load.code == "EN1991" for load in _code_loads(loaded).values()):
        return loaded
    return max(loaded.at_every_place(), key=_lambda_use)


def add_code_check(assessment: Assessment, loaded: LoadedDetail) -> None:
    """Add EN 1993-2's check at the worst place if a life is required, and warn of a curve or rule not the code's."""
    scenario = loaded.scenario
    for index, load in _code_loads(loaded).items():
        curves = _CURVES_OF_CODE[load.code]
        if _law(loaded) is not None and scenario.detail.standard_key not in (None, curves):
            warning = Message(
                "code.curve-of-another-code",
                "the factors of {code} are meant for the {curves} curves, but detail.curve is from {standard}. "
                "So this is not the code's own check.",
                code=load.code_name,
                curves=curves,
                standard=scenario.detail.standard_key,
            )
            assessment.warn(about(load_name(load, index), warning))
        if _law(loaded) is not None and scenario.detail.rule != "code":
            warning = Message(
                "code.other-rule",
                'detail.rule is "{rule}", so small ranges do not count as the code counts them. '
                "Remove that key for the code's own check.",
                rule=scenario.detail.rule,
            )
            assessment.warn(warning)
    if scenario.required_life_years is None:
        return
    worst_place = _worst_for_lambda(loaded)
    if _lambda_checks(worst_place):
        assessment.check(_LAMBDA_CHECK, _lambda_use(worst_place), 1.0, "")


def code_result(loaded: LoadedDetail, *, illustrate: bool) -> CodeResult | None:
    """The code's figures at the assessed detail, or None if there is no code load."""
    cases = _cases(loaded)
    if not cases:
        return None
    largest = max(cases.values(), key=lambda case: case.largest_range_mpa)
    worst_place = _worst_for_lambda(loaded)
    result = CodeResult(
        code=largest.load.code,
        stress_range_mpa=abs(loaded.response.live_stress_factor) * largest.largest_range_mpa,
        bare_stress_range_mpa=largest.largest_range_mpa,
        steps=[*_limit_steps(loaded), *_lambda_steps(worst_place)] if illustrate else [],
    )
    checks = list(_lambda_checks(worst_place).values())
    if not checks:
        return result
    lambda_figures = {
        "lambda_use": joint_utilisation(checks),
        "lambda_years": checks[0].years,
        "lambda_place": loaded.scenario.member.locations[worst_place.location],
    }
    return result.model_copy(update=lambda_figures)


def _heading(case: CodeCase, index: int, loaded: LoadedDetail) -> Message:
    return Message(
        "code.heading",
        "{load}, to {code}, at {place}",
        load=load_name(case.load, index),
        code=case.load.code_name,
        place=loaded.scenario.member.locations[loaded.location],
    )


def _limit_steps(loaded: LoadedDetail) -> list[Step]:
    """The steps of each JRA or AASHTO load."""
    working = Working()
    for index, case in _cases(loaded).items():
        working.heading = _heading(case, index, loaded)
        if case.load.code == "JRA":
            explain_jra(working, case)
        elif case.load.code == "AASHTO":
            explain_aashto(working, case)
    return working.steps


def _lambda_steps(loaded: LoadedDetail) -> list[Step]:
    """The steps of EN 1993-2's check for each load, and for all together if there are several."""
    working = Working()
    cases = _cases(loaded)
    checks = _lambda_checks(loaded)
    for index, check in checks.items():
        working.heading = _heading(cases[index], index, loaded)
        explain_lambda_check(working, cases[index], check, f"u_{index + 1}")
    if len(checks) > 1:
        fifth_powers = " + ".join(f"u_{index + 1} ** 5" for index in checks)
        label = Message("code.en-joint-utilisation", "Utilisation under all these loads")
        working.step("u", label, f"({fifth_powers}) ** 0.2", _lambda_use(loaded))
    return working.steps
