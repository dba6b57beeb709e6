"""The design life, the verdict, and the detail and loads that they rest on."""

from typing import Literal

from simulate.facts.stored import Text
from simulate.results.base import ResultModel, Table


class UnlimitedLifeTest(ResultModel):
    """The whole range of stress in a century, against the largest that does no harm."""

    outcome: Literal["passed", "failed", "not-available"]
    # Why it did not pass, where that is not the range
    reason: Text | None
    live_range_mpa: float
    thermal_range_mpa: float
    # Their sum, with any credit for compression
    range_mpa: float
    limit_mpa: float | None


class DesignLife(ResultModel):
    """On the design curve, with the inputs as written and the Miner limit at its mean."""

    # None if unlimited, which takes a passed test
    years: float | None
    # The life if the damage counts, as it does unless the test passes
    counted_years: float
    ended_by: Literal["fatigue", "crack-growth", "fracture"] = "fatigue"
    # Counted in the first year
    damage_per_year: float
    test: UnlimitedLifeTest


class SteelResult(ResultModel):
    """The design life at the detail that was assessed."""

    method: Literal["simulation", "hand"]
    # None where the loads are not known
    bare: DesignLife | None
    without_thermal: DesignLife
    with_thermal: DesignLife
    # The design life with temperature at another place on the member, if it is shorter there
    shorter_elsewhere_years: float | None = None


Status = Literal["ok", "not-ok", "open"]
# What ends the life; or, where there is none to give, why
GovernedBy = Literal["steel", "bond", "unlimited", "not-established", "not-assessed"]


class OpenQuestion(ResultModel):
    id: str
    text: Text
    # The dotted keys that settle it
    keys: list[str]


class CautiousVerdict(ResultModel):
    """The verdict with every unanswered question at its cautious answer. It is never better than as written."""

    design_life_years: float | None
    governed_by: GovernedBy
    passes: bool | None


class Verdict(ResultModel):
    """What the first sentence says. Its life and its checks are those of the scenario as written."""

    design_life_years: float | None
    governed_by: GovernedBy
    # None if no check applied
    passes: bool | None
    # In words, where the steel's shortest life is not at the member's usual place
    place: Text | None = None
    # The same place as `detail.location` names it; None in results stored by version 0.2 or earlier
    place_key: str | None = None
    # These two are None in results stored by version 0.2 or earlier.
    status: Status | None = None
    cautious: CautiousVerdict | None = None
    required_life_years: float | None = None
    # The ids of `questions`
    open_questions: list[str] = []
    questions: list[OpenQuestion] = []
    # Short phrases: the favourable answers that the figures take for granted, and what they do not cover
    assumed: list[Text] = []
    not_assessed: list[Text] = []


class SuperpositionResult(ResultModel):
    """The hand method. Damage is summed over `summed_over_years`: the base life, where that is finite."""

    counting: str
    cycles_per_year: float
    peak_stress_range_mpa: float  # as given, or the mean of the day's largest
    peak_from_loads: bool
    base_life_years: float | None
    summed_over_years: float
    damage_with_thermal: float
    damage_without_thermal: float
    damage_increase: float
    life_years: float | None
    life_reduction_years: float | None
    # Of the steel without CFRP; None if unlimited, or if the loads are not known
    bare_life_years: float | None = None
    # The part of `damage_increase` that the loads' own cycles do, because thermal stress lessens their compression
    damage_by_lost_credit: float = 0.0
    # In display bins: member_range_c, thermal_stress_range_mpa, cycles_per_year, damage_increase
    cycles: Table


class HistoryResult(ResultModel):
    opened: int
    repaired: int
    # On the design curve, without detail.prior_damage
    damage: float
    # year (calendar, at its end), traffic, stress (shares), damage (summed)
    by_year: Table


class DetailResult(ResultModel):
    """The S-N curve as it was applied, with its corrections."""

    curve: Text
    rule: str
    source: Text
    constant_amplitude_limit_mpa: float | None
    cut_off_mpa: float | None
    # Damage-equivalent range of the case with temperature, at two million cycles within `years`
    equivalent_range_mpa: float | None = None
    # cycles, range_mpa: the corners of the design curve on logarithmic axes
    line: Table


class LoadResult(ResultModel):
    """One load in its first year, as stress in the strengthened member."""

    name: Text
    description: Text
    per_day: float
    cycles_per_day: float
    # Cube-mean range
    equivalent_range_mpa: float
    # Share of the damage that the loads do when each acts alone
    damage_share: float | None
