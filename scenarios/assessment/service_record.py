"""A scenario's past and inspections: as the simulation takes them, and as the note reports them."""

import numpy as np
import pandas as pd

from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.format.scenario import Scenario
from simulate.facts.findings import Findings, sentences
from simulate.facts.messages import Message
from simulate.fatigue.code_tables import REFERENCE_THICKNESS_MM
from simulate.life.stretches import STRETCH_YEARS
from simulate.monte_carlo import inspections
from simulate.results.life import HistoryResult

_CRACK_IS_DEPTH = Message(
    "inspection.crack-is-depth", "The crack's size, as it was entered, stands for the depth that is looked for."
)
_SCOPE = Message(
    "inspection.scope",
    "The chances of finding it are those for exposed weld toes, not for cracks under rivet heads. "
    "Inspections are independent, and change the probabilities but not the design life.",
)
_ULTRASONIC_RECALLED = Message(
    "inspection.ultrasonic-recalled",
    "The curve for ultrasonic testing is recalled and was not checked against the standard. "
    "Give detection as a table to override it.",
)


def inspected(scenario: Scenario) -> inspections.Inspected:
    """The scenario's inspections and plan, with their years counted from the repair."""
    start_year = scenario.history.repaired if scenario.history else None
    made = tuple((inspection.year - (start_year or 0), inspection.detection) for inspection in scenario.inspections)
    thickness_mm = scenario.detail.thickness_mm or REFERENCE_THICKNESS_MM
    return inspections.Inspected(made, scenario.inspection_plan, thickness_mm, start_year)


def history_result(loaded: LoadedDetail, findings: Findings) -> HistoryResult | None:
    """The damage of the past, year by year, or None without a history. What it assumes is added to `findings`."""
    history = loaded.scenario.history
    if history is None:
        return None
    findings.assume(
        Message(
            "history.same-loads",
            "From {opened} to {repaired} the steel alone carried the same kinds of load, in the numbers "
            "and at the stress that [history] gives as shares. Where it gives none, they were as they are today.",
            opened=history.opened,
            repaired=history.repaired,
        )
    )
    if loaded.scenario.member.is_restrained:
        findings.assume(
            Message(
                "history.restrained",
                "The steel is taken as restrained since {opened}, in today's climate. What temperature added is "
                "counted under the heaviest traffic of each stretch of up to {years} years, which is on the safe side.",
                opened=history.opened,
                years=STRETCH_YEARS,
            )
        )
    for key in ("traffic", "stress"):
        last_share = history.share(key, np.array(history.repaired))
        if not np.isclose(last_share, 1, atol=0.01):
            findings.warn(
                Message(
                    "history.sudden-change",
                    "{key} is {share:.3g} in {year}, where the loads as given are 1. "
                    "If there was no sudden change then, add the pair [{year}, 1].",
                    key=f"history.{key}",
                    share=last_share,
                    year=history.repaired,
                )
            )
    damage = loaded.limit.past_damage
    by_year = {
        "year": np.arange(history.opened, history.repaired) + 1,
        "traffic": history.share("traffic", history.middles),
        "stress": history.share("stress", history.middles),
        "damage": np.array(damage),
    }
    total = max(damage, default=0.0)
    return HistoryResult(opened=history.opened, repaired=history.repaired, damage=total, by_year=pd.DataFrame(by_year))


def inspection_findings(scenario: Scenario) -> Findings:
    """What the inspections and their plan assume, and where their curves come from."""
    findings = Findings()
    methods = [inspection.detection for inspection in scenario.inspections]
    if scenario.inspection_plan:
        methods.append(scenario.inspection_plan.detection)
    if not methods:
        return findings
    findings.cite(*inspections.REFERENCES)
    if scenario.member.crack_path() is not None:
        crack = _CRACK_IS_DEPTH
    else:
        crack = Message(
            "inspection.crack-model",
            "A crack starts {first_mm:g} mm deep on average and grows through {thickness_mm:g} mm as the life is used.",
            first_mm=inspections.FIRST_DEPTH_MM,
            thickness_mm=inspected(scenario).thickness_mm,
        )
    findings.assume(sentences(crack, _SCOPE))
    if "ultrasonic" in methods:
        findings.assume(_ULTRASONIC_RECALLED)
    return findings
