"""The bare case of restrained steel.

The engines count the bare case without temperature, because losing a plate ends its thermal stress. A restraint
stays, so the bare case of restrained steel is its case with temperature.
"""

import pandas as pd

from simulate.results.life import SteelResult, SuperpositionResult
from simulate.results.monte_carlo import MonteCarloResult


def restrained_steel(steel: SteelResult | None) -> SteelResult | None:
    return None if steel is None else steel.model_copy(update={"bare": steel.with_thermal})


def restrained_hand_method(hand: SuperpositionResult | None) -> SuperpositionResult | None:
    return None if hand is None else hand.model_copy(update={"bare_life_years": hand.life_years})


def _bare_rows_with_thermal(table: pd.DataFrame) -> pd.DataFrame:
    """A table with the column `case`, whose bare rows are copies of those with temperature."""
    if table.empty:
        return table
    bare_rows = table[table["case"] == "with_thermal"].assign(case="bare")
    return pd.concat([bare_rows, table[table["case"] != "bare"]], ignore_index=True)


def restrained_trials(run: MonteCarloResult | None) -> MonteCarloResult | None:
    """The simulation's result, with the figures, rows and trials of the case with temperature as the bare case's."""
    if run is None:
        return None
    cases = run.every_life["case"].to_numpy()
    sources = ["with_thermal" if case == "bare" else case for case in cases]
    changes = {
        "bare": run.with_thermal,
        "by_year": _bare_rows_with_thermal(run.by_year),
        "life_distribution": _bare_rows_with_thermal(run.life_distribution),
        "spectrum": _bare_rows_with_thermal(run.spectrum),
        "every_life": run.every_life.sel(case=sources).assign_coords(case=cases),
    }
    return run.model_copy(update=changes)
