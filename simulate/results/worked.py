"""What the note needs to let a checker repeat the calculation."""

from simulate.facts.stored import Text
from simulate.results.base import Case, ResultModel


class StepColumn(ResultModel):
    """One quantity of a step's table, with a value for each row."""

    symbol: str
    label: Text
    # In earlier symbols, and in those of the columns before it
    formula: str
    unit: str
    values: list[float]


class StepTable(ResultModel):
    """Rows that are all worked alike. The step's result is the sum of the last column."""

    rows_label: Text
    rows: list[Text]
    columns: list[StepColumn]


class Step(ResultModel):
    """One line. A symbol is written like `E_s`, `alpha_f` or `Delta_sigma_C`, and is set in Greek when shown."""

    heading: Text
    label: Text
    symbol: str
    # A Python expression in earlier symbols; empty for a value that is given, or that no formula yields
    formula: str = ""
    values: dict[str, float] = {}
    # None if infinite
    result: float | None
    unit: str = ""
    source: Text = ""
    table: StepTable | None = None


class VehicleSheet(ResultModel):
    """One kind of truck or train, as the note draws it."""

    name: Text
    per_day: float
    # From the front
    axle_loads_kn: list[float]
    spacings_m: list[float]


class AxleSheet(ResultModel):
    """Vehicles and their influence line."""

    vehicles: list[VehicleSheet]
    # Of all kinds, where `vehicles` are only a few of them
    kinds: int
    positions_m: list[float]
    ordinates: list[float]
    # Of the line's effect, for 1 kN
    unit: str
    # The vehicle that is worked through, where its effect is largest: pairs of position in m and load in kN
    placed: Text
    placed_axles: list[tuple[float, float]]


class LoadSheet(ResultModel):
    """One load as it was given, before any factor."""

    # Least and greatest range in MPa, which are the same for one exact range, and cycles a day
    classes: list[tuple[float, float, float]] = []
    # Whether the classes were counted, and do not only sketch a distribution
    is_counted: bool = False
    axles: AxleSheet | None = None


class DamagePath(ResultModel):
    """The damage that gives the steel's design life. It starts at `prior_damage`, which includes any history."""

    years: list[float]
    damage: dict[Case, list[float]]
    prior_damage: float
    limit: float


class WorkedResult(ResultModel):
    """The worked calculation of one run."""

    steps: list[Step]
    # In the order of the loads
    loads: list[LoadSheet]
    damage: DamagePath | None
