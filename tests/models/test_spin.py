import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from counterflow import simulate
from counterflow.models import spin
from counterflow.models.spin.rule import thresholds
from tests.models.support import assert_agrees, assert_exclusion, begin, steps_taken
from tests.reference import spin as twin
from tests.reference.streams import Bulk, bits, words

RULE = {"alignment": 0.8, "avoidance": 1.5, "field": 0.7, "temperature": 0.9}


def places_of(state):
    return np.column_stack([state.get(axis, 0 * state["x"]) for axis in "xyz"]).astype(int)


@pytest.mark.parametrize("shape", [(9,), (2, 2), (14, 9), (6, 2), (7, 6, 6), (32, 19)])
@pytest.mark.parametrize("scenario", ["uniform", "counterflow"])
def test_kernel_equals_its_twin(shape, scenario):
    n = len(shape)
    torus, (key,) = begin(
        "spin",
        scenario=scenario,
        dimensions=n,
        length=shape[0],
        width=shape[-1],
        density=0.5,
        **RULE,
    )
    state, vectors = torus.snapshot(), twin.headings(n)
    places, count = places_of(state), len(state["x"])
    cells = np.full((*shape, 1, 1)[:3], twin.EMPTY)
    cells[tuple(places.T)] = state["heading"]
    goals, order = np.outer(state["direction"], [0.7, 0, 0]), np.arange(count)
    progress = advanced = heading = 0
    bulk = Bulk(key)
    for _ in range(40):
        random = bulk.take(count)
        moved = twin.step(
            cells,
            places,
            goals,
            order,
            vectors,
            0.8,
            1.5,
            0.9,
            bits(random, 32, 32),
            bits(random, 0, 31),
        )
        along = np.where(moved >= 0, vectors[moved, 0], 0) * state["direction"]
        progress, advanced = progress + along.sum(), advanced + (along > 0).sum()
        heading += np.linalg.norm(vectors[cells[tuple(places.T)]].mean(axis=0))
        torus.advance(1, True)
        assert (places_of(torus.snapshot()) == places).all()
        assert (torus.snapshot()["heading"] == cells[tuple(places.T)]).all()
    totals = torus.totals()
    assert totals["speed"][0] == progress
    assert totals["congestion"][0] == 40 * count - advanced
    assert totals["mean_heading"][0] == pytest.approx(heading)


def test_egress_equals_its_twin():
    room, (key,) = begin(
        "spin", scenario="egress", length=6, width=8, count=30, door_width=2, **RULE
    )
    places = places_of(room.snapshot()) + np.array([1, 1, 0])
    cells = np.full((8, 10, 1), twin.WALL)
    cells[1:-1, 1:-1] = cells[-1, 4:6] = twin.EMPTY
    cells[tuple(places.T)] = room.snapshot()["heading"]
    order, time = np.arange(30), 0
    while order.size:
        to_door = np.column_stack(
            [7 - places[:, 0], places[:, 1].clip(4, 5) - places[:, 1], np.zeros(30)]
        )
        goals = 0.7 * to_door / np.maximum(np.linalg.norm(to_door, axis=1, keepdims=True), 1)
        random = words(key, time * 30, order.size)
        twin.step(
            cells,
            places,
            goals,
            order,
            twin.headings(2),
            0.8,
            1.5,
            0.9,
            bits(random, 32, 32),
            bits(random, 0, 32),
        )
        order, time = order[places[order, 0] < 7], time + 1
        room.advance(1, True)
        np.testing.assert_array_equal(
            room.snapshot()["x"], np.where(places[:, 0] < 7, places[:, 0] - 1, np.nan)
        )
    assert room.totals()["egress_time"] == (time, 1)


@pytest.mark.parametrize("dimensions", [1, 2, 3])
def test_a_lone_walker(dimensions):
    runs = simulate(
        "spin",
        dimensions=dimensions,
        length=5,
        width=5,
        count=1,
        temperature=0.8,
        steps=4000,
        replicas=16,
    )
    expected = np.sinh(1.25) / (np.cosh(1.25) + dimensions - 1)
    assert_agrees(runs.speed, expected)
    assert float(runs.free_speed) == pytest.approx(
        np.tanh(1 / 1.6) if dimensions == 2 else expected
    )


def test_a_full_lattice_is_the_clock_model():
    runs = simulate(
        "spin",
        scenario="uniform",
        length=32,
        width=32,
        density=1,
        field=0,
        temperature=0.9,
        start="aligned",
        replicas=12,
    )
    assert spin.full_lattice_heading(0.9) == pytest.approx(0.9569, abs=5e-5)
    assert_agrees(runs.mean_heading, spin.full_lattice_heading(0.9))


@pytest.mark.parametrize(
    ("count", "temperature", "speed", "order"),
    [
        (500, 0.05, (1, 0), (1, 0)),
        (1000, 1, (0.3943, 0.0006), (0.008, 0.001)),
        (1500, 0.4, (0.5843, 0.0004), (0.024, 0.002)),
    ],
)
def test_counterflow_reference_values(count, temperature, speed, order):
    runs = simulate(
        "spin", count=count, temperature=temperature, warmup=2500, steps=500, replicas=8
    )
    assert_agrees(runs.speed, *speed, rounding=5e-4)
    assert_agrees(runs.lane_order, *order, rounding=5e-4)


def test_phases_from_two_halves():
    def mobility(count, temperature):
        run = simulate(
            "spin", start="halves", count=count, temperature=temperature, warmup=2500, steps=200
        )
        return (run.speed / run.free_speed).item(), run.lane_order.item()

    assert mobility(750, 0.1)[1] > 0.5
    assert max(mobility(*point)[0] for point in [(2000, 0.3), (3000, 1), (4500, 3)]) < 0.3
    assert min(mobility(*point)[0] for point in [(1500, 0.3), (2000, 1), (3000, 3)]) > 0.5


def test_egress_reference_values():
    """Each reference is a mean of five runs, so its error is our runs' scatter over root five."""
    expected = {1: 705, 2: 422, 3: 310, 4: 253, 5: 219, 6: 188, 8: 158}
    runs = simulate(
        "spin",
        scenario="egress",
        length=50,
        width=50,
        count=500,
        temperature=0.2,
        door_width=list(expected),
        replicas=20,
    )
    for door, time in expected.items():
        times = runs.egress_time.sel(door_width=door)
        assert_agrees(times, time, float(times.std()) / 5**0.5)


def test_a_room_that_does_not_empty_is_flagged():
    run = simulate("spin", scenario="egress", length=20, width=20, count=200, steps=10)
    assert np.isnan(run.egress_time).all()
    assert (run.evacuated == 0).all()


@pytest.mark.parametrize("scenario", ["uniform", "counterflow", "egress"])
def test_huge_avoidance_stays_finite(scenario):
    run = simulate(
        "spin", scenario=scenario, length=8, width=8, density=0.9, avoidance=1e9, temperature=1e-4
    )
    assert np.isfinite(run.speed).all()


def test_thresholds_give_each_probability_to_31_bits():
    """An empty neighbourhood is row 0; a full one must forget a, however large."""
    table = thresholds(2, 0.7, 1.0, 1e12, 0.4).reshape(2, 5, 5, 5, 5, 4).astype(float)
    for row, pull in ((table[0, 0, 0, 0, 0], 0.4), (table[0, 1, 1, 1, 1], 4.4)):
        weights = np.exp(np.array([pull, 0, -pull, 0]) / 0.7)
        assert np.abs(np.diff(row, prepend=-1) / 2**31 - weights / weights.sum()).max() <= 2**-31


@given(
    st.integers(1, 3), st.integers(3, 9), st.integers(3, 9), st.floats(0.3, 1), st.floats(0.05, 5)
)
def test_exclusion_and_single_steps(n, length, width, density, temperature):
    values = {
        "dimensions": n,
        "length": length,
        "width": width,
        "density": density,
        "temperature": temperature,
    }
    run = simulate("spin", warmup=0, steps=30, record={"snapshots": 1}, **values).isel(replica=0)
    shape = (length, width, width)[:n]
    assert_exclusion(run, shape)
    assert (
        sum(abs(steps_taken(run, axis, size)) for axis, size in zip("xyz", shape, strict=False))
        <= 1
    ).all()


def test_the_two_groups_are_mirror_images():
    runs = simulate("spin", length=20, width=20, count=60, replicas=32)
    assert_agrees(runs.mean_flow_x, 0)
    assert_agrees(runs.mean_flow_y, 0)


def test_halves_start_apart():
    state = begin("spin", start="halves", length=11, width=4, count=40)[0].snapshot()
    assert state["x"][state["direction"] > 0].max() == 4
    assert state["x"][state["direction"] < 0].min() == 6


@pytest.mark.parametrize("dimensions", [1, 2, 3])
def test_mean_field_limits(dimensions):
    at = {"density": 0.8, "dimensions": dimensions}
    assert spin.mean_field_flow(0.01, 0.1, **at) == pytest.approx(spin.low_temperature_flow(0.8))
    assert spin.mean_field_flow(30, 0.01, **at) == pytest.approx(
        spin.high_temperature_flow(30, 0.01, **at), rel=1e-5
    )
    assert spin.mean_field_flow(1.05 * spin.critical_temperature(0.8), **at) == 0


@pytest.mark.parametrize("dimensions", [1, 2])
def test_eq8_is_eq7_near_the_transition(dimensions):
    flow = spin.mean_field_flow(1.599, density=0.8, dimensions=dimensions)
    assert flow == pytest.approx(spin.near_critical_flow(1.599, density=0.8), rel=2e-3)


def test_the_free_energy_is_least_on_an_axis_and_eq9_is_a_saddle():
    axis, diagonal = spin.mean_field_flow(1.99), float(spin.spontaneous_flow(1.99))
    nearby = np.array([[0, 0], [1, 1], [-1, -1], [1, -1]]) * 5e-3
    on_axis = spin.free_energy(np.array([axis, 0]) + nearby, 1.99)
    on_diagonal = spin.free_energy(diagonal + nearby, 1.99)
    assert on_axis.argmin() == 0
    assert on_axis[0] < on_diagonal[3] < on_diagonal[0] < on_diagonal[1:3].min()
