"""The verdict: the shortest design life, what ends it, and whether the checks pass."""

import math
from collections.abc import Mapping, Sequence

from simulate.results.bond import BondResult
from simulate.results.life import Verdict
from simulate.results.member import Check


def verdict(
    steel_years: float | None,
    elsewhere_years: Mapping[str, float],
    bond: BondResult | None,
    checks: Sequence[Check],
    *,
    cracked: bool = False,
) -> Verdict:
    """The steel's life is infinite if unlimited, and None if not assessed. Its other places go by their wording.

    Debonding beside a crack is not assessed, so a cracked plate keeps the steel's life where the bond has none.
    """
    passes = all(check.passes for check in checks) if checks else None
    if bond is not None and bond.outcome == "not-established" and not cracked:
        return Verdict(design_life_years=None, governed_by="not-established", passes=passes)
    if steel_years is None:
        return Verdict(design_life_years=None, governed_by="not-assessed", passes=passes)
    # Of equal lives, one that has a place's name comes first.
    lives: dict[str | None, float] = dict(elsewhere_years.items())
    lives[None] = steel_years
    place = min(lives, key=lives.__getitem__)
    if bond is not None and bond.design_life_years is not None and bond.design_life_years < lives[place]:
        return Verdict(design_life_years=bond.design_life_years, governed_by="bond", passes=passes)
    if math.isinf(lives[place]):
        return Verdict(design_life_years=None, governed_by="unlimited", passes=passes)
    return Verdict(design_life_years=lives[place], governed_by="steel", passes=passes, place=place)
