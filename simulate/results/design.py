"""What the search for a repair found."""

from pydantic import JsonValue

from simulate.facts.stored import Text
from simulate.results.base import ResultModel
from simulate.results.life import GovernedBy


class Cut(ResultModel):
    """Plies of one size, in one face's stack. The width is that over all faces together."""

    count: int
    width_mm: float
    length_mm: float


class PlyInput(ResultModel):
    """One of the plies that the search chose from."""

    name: Text
    thickness_mm: float
    modulus_mpa: float
    expansion_per_c: float
    rupture_strain: float | None = None
    compressive_strength_mpa: float | None = None


class DesignOption(ResultModel):
    """Doing nothing, or the best repair with one kind of ply. If none passes, it is the one that came nearest."""

    name: Text
    # Whether it passes as written and under the cautious answers
    found: bool
    # In one face's stack; 0 for doing nothing, and where no ply fits the room
    plies: int = 0
    ply_thickness_mm: float | None = None
    steps: int = 0
    step_mm: float | None = None
    width_mm: float | None = None
    length_mm: float | None = None
    volume_mm3: float = 0.0
    # From the steel outward
    cuts: list[Cut] = []
    # The dotted keys and values that give this repair
    values: dict[str, JsonValue] = {}
    # As written
    design_life_years: float | None = None
    governed_by: GovernedBy = "not-assessed"
    # The check that fails by most, or else is nearest to failing, as written or under the cautious answers
    governing_check: Text | None = None
    governing_check_key: str | None = None
    # Whether the search ruled out every smaller layout
    is_least: bool = True

    @property
    def end_distance_mm(self) -> float | None:
        """From a girder's support to the end of the longest plies. None for a tie."""
        distance_mm = self.values.get("member.cfrp.end_distance_mm")
        return distance_mm if isinstance(distance_mm, int | float) else None


class DesignResult(ResultModel):
    """The chosen repair. The rest of the result is the run with it."""

    # False if no repair will do. The figures are then those of the nearest.
    found: bool
    # 0 if no repair is needed
    plies: int
    values: dict[str, JsonValue]
    # Doing nothing, and then each ply
    options: list[DesignOption]
    # The place of the chosen one in `options`
    chosen: int
    # The coldest and the hottest steel, in whole degrees, that the repair can be bonded to and still pass
    bonding_range_c: tuple[float, float] | None = None
    # The room that was given
    width_mm: float
    length_mm: float
    covered_mm: float | None = None
    ply_inputs: list[PlyInput] = []
    # Whether the scenario gave no plies, so that the typical ones were tried
    are_plies_typical: bool = False
