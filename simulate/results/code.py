"""The fatigue check of a bridge code."""

from simulate.facts.stored import Text
from simulate.results.base import ResultModel
from simulate.results.worked import Step


class CodeResult(ResultModel):
    """The code's own figures. Of several code loads, `code` and the ranges are those of the one with most stress."""

    code: str
    # The largest range at the detail, as factored for the fatigue limit: with any repair, and without temperature
    stress_range_mpa: float
    # The same in the steel alone
    bare_stress_range_mpa: float
    # EN 1993-2's check with FLM3 at the member's worst place, and the years of service that it is made for
    lambda_use: float | None = None
    lambda_years: float | None = None
    lambda_place: Text | None = None
    # In the code's own order and symbols; empty unless a note is made
    steps: list[Step] = []
