"""A scenario's past and inspections: as the simulation takes them, and as the note reports them."""

import numpy as np
import pandas as pd

from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.format.scenario import Scenario
from simulate.facts.findings import Findings
from simulate.fatigue.code_tables import REFERENCE_THICKNESS_MM
from simulate.monte_carlo import inspections
from simulate.results.life import HistoryResult


def inspected(scenario: Scenario) -> inspections.Inspected:
    start = scenario.history.repaired if scenario.history else None
    made = tuple((each.year - (start or 0), each.detection) for each in scenario.inspections)
    thickness_mm = scenario.detail.thickness_mm or REFERENCE_THICKNESS_MM
    return inspections.Inspected(made, scenario.inspection_plan, thickness_mm, start)


def history_result(loaded: LoadedDetail, notes: Findings) -> HistoryResult | None:
    history = loaded.scenario.history
    if history is None:
        return None
    notes.assumptions.append(
        f"From {history.opened} to {history.repaired} the steel alone carried the same kinds of load, in the numbers "
        "and at the stress that [history] gives as shares. Where it gives none, they were as they are today."
    )
    for key in ("traffic", "stress"):
        if not np.isclose(share := history.share(key, np.array(history.repaired)), 1, atol=0.01):
            notes.warnings.append(
                f"history.{key} is {share:.3g} in {history.repaired}, where the loads as given are 1. "
                f"If there was no sudden change then, add the pair [{history.repaired}, 1]."
            )
    damage = loaded.limit.past_damage
    shares = {key: history.share(key, history.middles) for key in ("traffic", "stress")}
    table = pd.DataFrame(
        {"year": np.arange(history.opened, history.repaired) + 1, **shares, "damage": np.array(damage)}
    )
    return HistoryResult(
        opened=history.opened, repaired=history.repaired, damage=max(damage, default=0.0), by_year=table
    )


def add_inspection_notes(notes: Findings, scenario: Scenario) -> None:
    plan = scenario.inspection_plan
    methods = [each.detection for each in scenario.inspections] + ([plan.detection] if plan else [])
    if not methods:
        return
    notes.references += inspections.REFERENCES
    size = (
        f"A crack starts {inspections.FIRST_DEPTH_MM:g} mm deep on average and grows through "
        f"{inspected(scenario).thickness_mm:g} mm as the life is used."
    )
    if scenario.member.crack_path() is not None:
        size = "The crack's own half-length stands for the depth that is looked for."
    notes.assumptions.append(
        f"{size} The chances of finding it are those for exposed weld toes, not for cracks under rivet heads. "
        "Inspections are independent, and change the probabilities but not the design life."
    )
    if "ultrasonic" in methods:
        notes.assumptions.append(
            "The curve for ultrasonic testing is recalled and was not checked against the standard. "
            "Give detection as a table to override it."
        )
