"""Checks the steel's hot extreme against the adhesive's glass transition."""

import math

from scenarios.assessment.site_temperatures import (
    ASSUMED_GLASS_TRANSITION_C,
    GLASS_TRANSITION_MARGIN_C,
    SiteTemperatures,
)
from simulate.assessment.assessment import Assessment
from simulate.facts.messages import Message

_REFERENCE = Message(
    "reference.aci-440",
    "American Concrete Institute, ACI 440.2R, guide to externally bonded FRP systems: the margin to the glass "
    "transition, which was not checked against the guide.",
)


def add_glass_transition(assessment: Assessment, given_c: float | None, site: SiteTemperatures | None) -> None:
    """Add the check where the glass transition is given. Otherwise state the one assumed, and warn if it is too low."""
    if site is None or site.description is None:
        return
    hot_c = site.description.hot_c
    assessment.cite(_REFERENCE)
    if given_c is not None:
        name = Message(
            "adhesive.glass-transition",
            "Hot extreme against the glass transition less {margin_c:g} °C",
            margin_c=GLASS_TRANSITION_MARGIN_C,
        )
        assessment.check(name, hot_c, site.service_limit_c, "°C")
        return
    assessment.assume(
        Message(
            "adhesive.glass-transition-assumed",
            "The adhesive's glass transition is taken as {assumed_c:g} °C; ambient-cure epoxies lie between 40 and "
            "70 °C. Give member.adhesive.glass_transition_c to have it checked.",
            assumed_c=ASSUMED_GLASS_TRANSITION_C,
        )
    )
    if hot_c > site.service_limit_c:
        assessment.warn(
            Message(
                "adhesive.too-hot",
                "The steel reaches {hot_c:.0f} °C and is above {limit_c:g} °C for {hours:.3g} hours a year. "
                "The adhesive needs a glass transition of {needed_c} °C or more.",
                hot_c=hot_c,
                limit_c=site.service_limit_c,
                hours=site.description.hours_above_limit_per_year,
                needed_c=math.ceil(hot_c + GLASS_TRANSITION_MARGIN_C),
            )
        )
