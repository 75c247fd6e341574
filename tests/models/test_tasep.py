import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from counterflow import InputError, simulate
from counterflow.models import tasep
from tests.models.support import assert_agrees, assert_exclusion, begin, steps_taken
from tests.reference import tasep as twin

FOUR_CELLS = {
    (2, 0): (0.0692307692, 0.1875, 0.3428571429),
    (1, 1): (0.0327272727, 0.15, 0.2742857143),
    (2, 1): (0.0288888889, 0.1666666667, 0.3733333333),
    (2, 2): (0.0268493151, 0.175, 0.5060465116),
    (3, 1): (0.02, 0.125, 0.32),
}


def cells_of(rings, ring, length):
    state, cells = rings.snapshot(), np.zeros(length, int)
    cells[state["x"][ring]] = state["direction"]
    return cells.tolist()


@pytest.mark.parametrize("length", [2, 3, 5, 63, 64, 65, 66, 128, 131])
@pytest.mark.parametrize("q", [0, 0.3, 0.625, 0.9, 1.0])
def test_kernel_equals_its_twin(length, q):
    rings, keys = begin("tasep", replicas=3, length=length, density=0.7, hop_probability=q)
    cells, total = cells_of(rings, 2, length), 0
    for time in range(25):
        cells, moves = twin.step(cells, twin.coins(keys[2], time, length, q))
        total += moves
        rings.advance(1, True)
        assert cells_of(rings, 2, length) == cells
    assert rings.totals()["flux"][0][2] == total


def test_coins_that_need_late_digits_are_right():
    """With q = 2**-13 a coin can only be settled after the eight digits that are always drawn."""
    runs = simulate(
        "tasep",
        length=6400,
        density=0.01,
        hop_probability=2**-13,
        steps=20000,
        replicas=16,
        right_fraction=1,
    )
    assert_agrees(runs.flux, tasep.one_way_flux(0.01, 2**-13))


@pytest.mark.parametrize(("filling", "fluxes"), FOUR_CELLS.items())
def test_reference_values(filling, fluxes):
    for q, flux in zip((0.2, 0.5, 0.8), fluxes, strict=True):
        assert tasep.exact_flux(4, *filling, q) == pytest.approx(flux, abs=1e-10)
        right, left = filling
        runs = simulate(
            "tasep",
            length=4,
            n_right=right,
            n_left=left,
            hop_probability=q,
            steps=5000,
            replicas=32,
        )
        assert_agrees(runs.flux, flux)


def test_eight_cells():
    assert tasep.exact_flux(8, 3, 2, 0.5) == pytest.approx(0.1444673780, abs=1e-10)


@pytest.mark.parametrize(
    "ring", [(2, 1, 1), (2, 1, 0), (3, 1, 1), (5, 2, 1), (6, 2, 2), (6, 3, 3), (6, 0, 2)]
)
def test_exact_solver_equals_the_whole_chain(ring):
    assert tasep.exact_flux(*ring, 0.37) == pytest.approx(twin.chain_flux(*ring, 0.37), abs=1e-11)


@given(st.integers(0, 4), st.integers(0, 4), st.floats(0.001, 0.999))
def test_exact_flux_is_mirror_symmetric(right, left, q):
    assert tasep.exact_flux(8, right, left, q) == pytest.approx(tasep.exact_flux(8, left, right, q))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((4, 1, 1, 0), "not irreducible"),
        ((4, 1, 1, 1), "R0L"),
        ((17, 1, 1, 0.5), "16"),
        ((4, 3, 2, 0.5), "do not fit"),
    ],
)
def test_exact_solver_refuses(arguments, words):
    with pytest.raises(InputError, match=words):
        tasep.exact_flux(*arguments)


def test_long_rings_meet_the_closed_forms():
    """A ring of L cells is above the limit by a share of about 1 / L."""
    common = {
        "length": 2000,
        "hop_probability": 0.6,
        "warmup": 20000,
        "steps": 5000,
        "replicas": 16,
    }
    one_way = simulate("tasep", density=0.3, right_fraction=1, **common)
    assert_agrees(one_way.flux, tasep.one_way_flux(0.3, 0.6), rounding=0.2 / 2000)
    full = simulate("tasep", density=1, right_fraction=0.3, **common)
    assert_agrees(full.flux, tasep.full_ring_flux(0.3, 0.6), rounding=0.2 / 2000)


@given(st.integers(3, 140), st.floats(0.3, 1), st.floats(0, 1), st.floats(0, 1))
def test_pedestrians_are_conserved_and_keep_their_identity(length, density, share, q):
    values = {"length": length, "density": density, "right_fraction": share, "hop_probability": q}
    run = simulate("tasep", warmup=50, steps=60, record={"snapshots": 1}, **values).isel(replica=0)
    assert_exclusion(run, (length,))
    progress = steps_taken(run, "x", length) * run.direction
    assert np.isin(progress, (0, 1)).all()
    assert float(progress.mean()) == pytest.approx(float(run.speed))
    assert float(run.flux) == pytest.approx(float(run.speed * run.crowd_density))
    assert float(run.congestion) == pytest.approx(1 - float(run.speed))


def test_blocks_start_as_in_the_paper():
    rings, _ = begin("tasep", n_right=35, n_left=35, start="blocks")
    assert cells_of(rings, 0, 100) == [1] * 35 + [0] * 30 + [-1] * 35


def test_an_empty_ring_has_no_speed():
    run = simulate("tasep", density=0)
    assert np.isnan(run.speed).all()
    assert (run.flux == 0).all()


@given(st.lists(st.tuples(st.sampled_from([-1, 0, 1]), st.booleans()), min_size=3, max_size=12))
def test_the_equations_are_the_automaton(ring):
    cells, coins = map(np.array, zip(*ring, strict=True))
    density, right = tasep.density_step(abs(cells), cells > 0, coins)
    assert (2 * right - density).tolist() == twin.step(cells, coins)[0]


def test_the_equations_hold_for_real_densities():
    random = np.random.default_rng(0)
    density = random.random(40)
    right = density * random.random(40)
    totals = density.sum(), right.sum()
    for _ in range(200):
        density, right = tasep.density_step(density, right, random.random(40) < 0.6)
        assert ((right >= -1e-12) & (right <= density + 1e-12) & (density <= 1 + 1e-12)).all()
    assert (density.sum(), right.sum()) == pytest.approx(totals)
