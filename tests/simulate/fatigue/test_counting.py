from collections import Counter

import numpy as np
import pandas as pd
import pytest
import rainflow

from simulate import CycleCounter, InputError, count_cycles
from simulate.fatigue.counting import join_cycles
from simulate.fatigue.stream import stream_counter
from tests.facts import refused

ASTM = [-2, 1, -3, 5, -1, 3, -4, 4, -2]
METHODS = ["rainflow", "range-pair", "repeating"]


def by_range(cycles):
    totals = Counter()
    for size, count in zip(cycles.ranges, cycles.counts, strict=True):
        totals[size] += count
    return {size: count for size, count in totals.items() if count}


def rows(cycles):
    return sorted(zip(cycles.ranges, cycles.means, cycles.counts, strict=True))


def reference(values):
    return sorted(cycle[:3] for cycle in rainflow.extract_cycles(list(values)) if cycle[0] > 0)


def histories(seed, count):
    """Noise, walks, and coarse values that are full of ties and plateaus; some longer than a kernel block."""
    rng = np.random.default_rng(seed)
    for index in range(count):
        size = rng.integers(1, 5000 if index % 10 == 0 else 60)
        yield (
            rng,
            [
                rng.normal(size=size),
                rng.integers(0, 4, size).astype(float),
                np.round(np.cumsum(rng.normal(size=size)), 1),
                np.repeat(rng.integers(-3, 4, size), rng.integers(1, 4, size)).astype(float),
            ][rng.integers(4)],
        )


@pytest.mark.parametrize(
    ("values", "method", "expected"),
    [
        # ASTM E1049-85's own example
        (ASTM, "rainflow", {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}),
        (ASTM, "range-pair", {3: 1, 4: 1, 6: 1, 8: 1}),
        (ASTM, "repeating", {3: 1, 4: 1, 7: 1, 9: 1}),
        ([10, 70, 30, 50, 0], "rainflow", {20: 1, 60: 0.5, 70: 0.5}),
        ([0, 100, 20, 60, 30], "repeating", {40: 1, 100: 1}),
        ([0, 80, 0], "rainflow", {80: 1}),
        ([0, 50, 50, 50, 10, 10, 60, 0], "rainflow", {40: 1, 60: 1}),
        ([5, 45], "rainflow", {40: 0.5}),
        ([5, 45], "range-pair", {40: 0.5}),
        ([0, 100, 20, 60], "range-pair", {40: 1, 100: 0.5}),
    ],
)
def test_known_counts(values, method, expected):
    assert by_range(count_cycles(values, method)) == expected


@pytest.mark.parametrize("values", [[], [3], [3, 3], [3, 3, 3, 3]])
@pytest.mark.parametrize("options", [{"method": method} for method in METHODS] + [{"counter": "rainflow"}])
def test_no_movement_gives_no_cycles(values, options):
    assert count_cycles(values, **options).ranges.size == 0


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
def test_an_invalid_value_is_named_unless_dropped(bad):
    with refused("counting.invalid-value", InputError, position=2):
        count_cycles([0, 80, bad, 0])
    assert by_range(count_cycles([0, 80, bad, 0], drop_invalid=True)) == {80: 1}
    assert by_range(count_cycles(np.ma.masked_equal([0, 80, -9999, 0], -9999), drop_invalid=True)) == {80: 1}
    counter = CycleCounter()
    counter.add([0, 1, 2])
    with refused("counting.invalid-value", InputError, position=4):
        counter.add([3, bad])


@pytest.mark.parametrize(
    "values",
    [
        np.array(ASTM, np.int8),
        np.array(ASTM, np.float32),
        pd.Series(ASTM, index=range(90, 0, -10), dtype=float),
        tuple(ASTM),
    ],
)
def test_any_sequence_counts_as_the_float_array(values):
    assert rows(count_cycles(values)) == rows(count_cycles(np.array(ASTM, float)))


@pytest.mark.parametrize(
    ("arguments", "id", "values"),
    [
        ({"values": [[1, 2], [3, 4]]}, "counting.not-one-column", {}),
        ({"values": ["a", "b"]}, "counting.not-numbers", {}),
        ({"values": ASTM, "method": "rainflwo"}, "remedy.did-you-mean", {"name": "rainflow"}),
        ({"values": ASTM, "gate": -1}, "counting.bad-gate", {}),
        ({"values": ASTM, "method": "repeating", "counter": "rainflow"}, "counting.method-not-in-package", {}),
    ],
)
def test_refusals(arguments, id, values):
    with refused(id, InputError, **values):
        count_cycles(**arguments)


def test_equals_the_rainflow_package():
    for _, values in histories(1, 400):
        cycles = count_cycles(values)
        assert rows(cycles) == reference(values)
        assert cycles.ranges.max(initial=0) == np.ptp(values)


@pytest.mark.parametrize("method", METHODS)
def test_any_chunking_gives_the_whole(method):
    for rng, values in histories(2, 300):
        counter = CycleCounter(method)
        chunks = np.split(values, np.sort(rng.integers(0, values.size + 1, rng.integers(1, 12))))
        cycles = join_cycles([*(counter.add(chunk) for chunk in chunks), counter.finish()])
        assert rows(cycles) == (reference(values) if method == "rainflow" else rows(count_cycles(values, method)))


def test_range_pair_keeps_its_direction_when_a_chunk_ends_on_an_empty_stack():
    counter = CycleCounter("range-pair")
    cycles = join_cycles([counter.add([0, 5, -1]), counter.add([-9, 20, 10]), counter.finish()])
    assert by_range(cycles) == {5: 1, 10: 1}


def test_a_repeating_block_is_what_one_more_repeat_adds():
    for _, values in histories(3, 200):
        added = Counter(dict(rainflow.count_cycles(np.tile(values, 3))))
        added.subtract(dict(rainflow.count_cycles(np.tile(values, 2))))
        assert by_range(count_cycles(values, "repeating")) == {size: n for size, n in added.items() if n and size}


@pytest.mark.parametrize("counter", ["compiled", "rainflow"])
def test_periods_add_up_to_the_history_so_far(counter):
    for rng, values in histories(4, 200):
        ends = np.append(np.sort(rng.integers(0, values.size + 1, 3)), values.size)
        stream = stream_counter(counter)
        first = stream.add(values[: ends[1]], ends[:2])
        second = stream.add(values[ends[1] :], ends[2:] - ends[1])
        cycles = join_cycles([first.cycles, second.cycles])
        for end, found in zip(ends, [*first.ends, *(first.ends[-1] + second.ends)], strict=True):
            assert by_range(cycles.where(np.arange(found))) == by_range(count_cycles(values[:end]))


def test_a_deep_residue_finds_room():
    values = np.arange(3000.0, 0, -1) * (-1) ** np.arange(3000)
    periods = stream_counter("compiled").add(values, np.arange(100, 3001, 100))
    assert by_range(periods.cycles) == by_range(count_cycles(values))


def test_the_gate_removes_noise_and_nothing_else():
    clean = np.interp(np.arange(801), np.arange(0, 801, 100), np.multiply(ASTM, 10))
    gated = count_cycles(clean + np.random.default_rng(5).uniform(-0.5, 0.5, clean.size), gate=2)
    assert np.sort(gated.ranges) == pytest.approx(np.sort(count_cycles(clean).ranges), abs=1)
