"""Where the uncertain inputs are sampled, as standard normal scores."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from simulate.inputs import FloatArray, IntArray
from simulate.sampling.importance import fitted_plane, mixture_density, normal_scores

# Sobol points are not independent, so the sampling error is read from separately scrambled groups.
GROUPS = 16
# The most trials that share one stock of years
FAMILY_SIZE = 32
# Tail lives are centred at these shares of the way to where a probability of about 3e-7 comes from.
_LADDER = (0.4, 0.7, 1.0)
_REACH = 5.0
_TAIL_LIVES_PER_LIFE = 1.5
_MOST_TAIL_LIVES = 1536
# Centres that lie closer than this, in normal scores, share their tail trials.
_SAME_CENTRE = 1.5
# Scatter that the inputs do not explain: over the rest, and as a share of all where only ranks are known
_MOST_NOISE = 0.5
_NO_LINK = 0.95
# Streams of the run as a whole. Those of the lives have longer keys.
MAIN, TAIL, LIMITS, SENSITIVITY = range(4)


def run_rng(seed: int, purpose: int) -> np.random.Generator:
    """The random stream for one purpose of a run: `MAIN`, `TAIL`, `LIMITS` or `SENSITIVITY`."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(purpose,)))


@dataclass(frozen=True, eq=False)
class Sample:
    """The uncertain inputs of many trials, and the weight of each trial."""

    # Standard normal scores, with the axes trial and input
    scores: FloatArray
    # Trials of different groups are independent.
    groups: IntArray
    # Likelihood of each trial over that of drawing it
    weights: FloatArray

    @property
    def has_uncertain_inputs(self) -> bool:
        return self.scores.shape[1] > 0


def families_of(numbers: IntArray) -> IntArray:
    """The family of each trial, by the trial's number. A family lies within one group, so groups stay independent."""
    rounds, groups = np.divmod(numbers, GROUPS)
    return groups + GROUPS * (rounds // FAMILY_SIZE)


def main_sample(seed: int, lives: int, dimensions: int, *, in_families: bool) -> Sample:
    """Equally weighted scores of `dimensions` uncertain inputs for so many trials, in separately scrambled groups.

    Without uncertain inputs each trial is a group, or each family if the trials are simulated `in_families`.
    """
    scores = np.empty((lives, dimensions))
    numbers = np.arange(lives)
    if not dimensions:
        return Sample(scores, groups=families_of(numbers) if in_families else numbers, weights=np.ones(lives))
    groups = numbers % GROUPS
    rng = run_rng(seed, MAIN)
    for group in range(min(GROUPS, lives)):
        members = groups == group
        scores[members] = normal_scores(rng, int(members.sum()), dimensions)
    return Sample(scores, groups, weights=np.ones(lives))


def tail_centre(scores: FloatArray, margins: FloatArray, some_undamaged: bool, limit_sd: float) -> FloatArray | None:
    """The scores from which rare failures come, or None if the inputs matter too little to need a look there.

    `scores` has the axes trial and input. `margins` is the logarithm of each trial's damage over its median limit,
    and `limit_sd` the deviation of that limit's logarithm. If the margin is linear in the scores, the likeliest
    failure at an index b lies b * sd / sqrt(sd^2 + limit_sd^2) along its gradient.
    """
    trials, inputs = scores.shape
    if trials < inputs + 8 or np.ptp(margins) == 0:
        return None
    rank_scores = special.ndtri(pd.Series(margins).rank().to_numpy() / (trials + 1))
    rank_gradient, _ = fitted_plane(scores, rank_scores)
    unexplained_share = np.std(rank_scores - scores @ rank_gradient) / rank_scores.std()
    if some_undamaged:
        # Trials without damage have no finite margin, but they have a rank.
        gradient = rank_gradient
        sd = float(np.linalg.norm(gradient))
        inputs_decide = unexplained_share <= _NO_LINK
    else:
        gradient, _ = fitted_plane(scores, margins)
        sd = float(np.linalg.norm(gradient))
        inputs_decide = unexplained_share * margins.std() <= _MOST_NOISE * math.hypot(sd, limit_sd)
    # Where weather and traffic decide, a failure can come from any inputs, and small weights would understate it.
    if not inputs_decide:
        return None
    reach = _REACH if some_undamaged else _REACH * sd / math.hypot(sd, limit_sd)
    return reach * gradient / sd if reach > 1 else None


def tail_lives(lives: int) -> int:
    """About how many tail trials are drawn towards one centre, for a run of so many main trials."""
    return min(round(_TAIL_LIVES_PER_LIFE * lives), _MOST_TAIL_LIVES)


def with_tails(main: Sample, centres: list[FloatArray], seed: int) -> Sample:
    """The main trials followed by tail trials on the way to each centre, all weighted against their mixture."""
    distinct_centres: list[FloatArray] = []
    for centre in centres:
        if all(np.linalg.norm(centre - other) > _SAME_CENTRE for other in distinct_centres):
            distinct_centres.append(centre)
    shifts = np.array([share * centre for centre in distinct_centres for share in _LADDER])
    lives, dimensions = main.scores.shape
    groups = int(main.groups.max()) + 1
    per_group_and_shift = math.ceil(tail_lives(lives) / (groups * len(_LADDER)))
    rng = run_rng(seed, TAIL)
    # As in the main sample, the groups take turns, so that a trial's number gives its group.
    tail_groups = (lives + np.arange(groups * per_group_and_shift * len(shifts))) % groups
    tail_scores = np.empty((tail_groups.size, dimensions))
    for group in range(groups):
        by_shift = [normal_scores(rng, per_group_and_shift, dimensions) + shift for shift in shifts]
        tail_scores[tail_groups == group] = np.concatenate(by_shift)
    scores = np.concatenate([main.scores, tail_scores])
    densities = mixture_density(scores, shifts, unshifted=lives, per_shift=groups * per_group_and_shift)
    return Sample(scores, np.append(main.groups, tail_groups), weights=len(scores) / densities)
