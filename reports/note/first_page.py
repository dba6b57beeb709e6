"""The parts of the first page. They need no simulated lives and no matplotlib, so a live page can show them."""

from dataclasses import dataclass

from markupsafe import Markup

from reports import wording
from reports.figures import life, member
from reports.figures.drawing import Drawing
from reports.run_data import RunData
from reports.summary.first_screen import first_screen
from reports.templates import render
from simulate.results.member import Check

_FIGURE_HEIGHT = 175
# A bar is this many times the capacity long.
_LONGEST_USE = 1.25


@dataclass(frozen=True)
class Bar:
    name: str
    # Demand and capacity in words
    figures: str
    use: str
    # Of the bar's whole length, on which the capacity lies at 80 %
    percent: float
    passes: bool


def _use(check: Check) -> float | None:
    if check.demand is None or check.capacity is None or check.capacity <= 0:
        return None
    return max(check.demand / check.capacity, 0.0)


def use_text(check: Check) -> str:
    """Never 100 % for a failure. A temperature has no true zero here, so it gets its margin."""
    if check.unit == "°C" and check.demand is not None and check.capacity is not None:
        return f"{wording.plain(abs(check.capacity - check.demand), 2)} °C {'under' if check.passes else 'over'}"
    use = _use(check)
    if use is None:
        return wording.MISSING
    return "over 100 %" if not check.passes and use < 1.005 else f"{100 * use:,.0f} %" if use < 100 else "over 9,999 %"


def bar(check: Check) -> Bar:
    demand, capacity = wording.demand_and_capacity(check)
    figures = f"{demand} against {wording.with_unit(capacity, check.unit * (check.capacity is not None))}"
    use = _use(check)
    if use is None:
        use = 0.0 if check.passes else _LONGEST_USE
    return Bar(check.name, figures, use_text(check), round(100 * min(use / _LONGEST_USE, 1), 1), check.passes)


def figures(result: RunData) -> list[Drawing]:
    """The member, and its life if one was assessed."""
    drawn = member.sketch(result, _FIGURE_HEIGHT), life.design_life(result, _FIGURE_HEIGHT)
    return [each for each in drawn if each is not None]


def html(result: RunData) -> Markup:
    """The answer, the figures, the checks as bars, warnings and findings, to be styled by `css`."""
    drawn, bars = figures(result), list(map(bar, result.checks))
    page = render(
        "first_page.html", verdict=first_screen(result), opening=drawn, plots=drawn, bars=bars, is_sweep=False
    )
    return Markup(wording.printable(page))


def css() -> str:
    return render("first_page.css")
