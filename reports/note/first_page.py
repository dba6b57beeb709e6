"""The parts of the first page. They need no simulated lives and no matplotlib, so a live page can show them."""

from dataclasses import dataclass

from markupsafe import Markup

from reports import wording
from reports.figures import life, member
from reports.figures.drawing import Drawing
from reports.run_data import RunData
from reports.summary.first_screen import first_screen
from reports.templates import render
from simulate.facts.messages import Message
from simulate.results.member import Check

_FIGURE_HEIGHT = 175
# A bar is this many times the capacity long.
_LONGEST_UTILISATION = 1.25


@dataclass(frozen=True)
class Bar:
    """A design check, as the first page draws it."""

    name: str
    # Demand and capacity in words
    figures: str
    use: str
    # Of the bar's whole length, on which the capacity lies at 80 %
    percent: float
    passes: bool


def _utilisation(check: Check) -> float | None:
    """Demand over capacity, from 0, or None where that has no meaning."""
    if check.demand is None or check.capacity is None or check.capacity <= 0:
        return None
    return max(check.demand / check.capacity, 0.0)


def utilisation_text(check: Check) -> str:
    """A check's utilisation, which is never 100 % for a failure. A temperature has no true zero, so gets its margin."""
    if check.unit == "°C" and check.demand is not None and check.capacity is not None:
        margin = wording.plain(abs(check.capacity - check.demand), 2)
        if check.passes:
            return Message("note.degrees-under", "{margin} °C under", margin=margin)
        return Message("note.degrees-over", "{margin} °C over", margin=margin)
    utilisation = _utilisation(check)
    if utilisation is None:
        return wording.MISSING
    if not check.passes and utilisation < 1.005:
        return wording.over("100 %")
    if utilisation >= 100:
        return wording.over("9,999 %")
    return f"{100 * utilisation:,.0f} %"


def bar(check: Check) -> Bar:
    """The bar of a check. One that has no utilisation is empty if it passes, and full if it fails."""
    utilisation = _utilisation(check)
    if utilisation is None:
        utilisation = 0.0 if check.passes else _LONGEST_UTILISATION
    percent = round(100 * min(utilisation / _LONGEST_UTILISATION, 1), 1)
    return Bar(check.name, wording.check_figures(check), utilisation_text(check), percent, check.passes)


def figures(result: RunData) -> list[Drawing]:
    """The drawings of the member, and of its life if one was assessed."""
    drawings = member.sketch(result, _FIGURE_HEIGHT), life.design_life(result, _FIGURE_HEIGHT)
    return [drawing for drawing in drawings if drawing is not None]


def html(result: RunData) -> Markup:
    """The answer, the figures, the checks as bars, warnings and findings, to be styled by `css`."""
    drawings = figures(result)
    bars = [bar(check) for check in result.checks]
    page = render(
        "first_page.html", verdict=first_screen(result), opening=drawings, plots=drawings, bars=bars, is_sweep=False
    )
    return Markup(wording.printable(page))


def css() -> str:
    return render("first_page.css")
