import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from counterflow import InputError, simulate
from counterflow.models import optimal_velocity as model
from counterflow.models.optimal_velocity import stability, theory
from tests.models.support import begin
from tests.reference import optimal_velocity as twin


@pytest.mark.parametrize(
    "values",
    [
        {"right_fraction": 0.5},
        {"spacing": 0.5, "sensitivity": 1},
        {"columns": 4, "rows": 4, "right_fraction": 0.5},  # under three cutoffs wide
        {"columns": 30, "rows": 4, "right_fraction": 0.3},
        {"cutoff": 5, "spacing": 1.06, "right_fraction": 0.5},
    ],
)
@pytest.mark.parametrize(
    ("precision", "steps", "error"), [("double", 100, 1e-8), ("single", 25, 1e-5)]
)
def test_kernel_equals_its_twin(values, precision, steps, error):
    """Rounding grows, and jumps once it moves the step at which a pair crosses the cutoff."""
    box, _ = begin("optimal_velocity", noise=0.2, arithmetic=precision, **values)
    p, near = box.parameters, box.near
    x, y = twin.advance(
        box.x, box.y, box.direction, *p.extent, p.reach, 1.5, p.sensitivity, p.dt, steps
    )
    box.near = near._replace(owners=near.owners[:8], found=near.found[:64])  # it has to grow
    box.advance(steps, True)
    np.testing.assert_allclose(np.r_[box.x, box.y], np.r_[x, y], atol=error, rtol=0)


@pytest.mark.parametrize("spacing", [0.5, 1.2])
def test_the_error_of_single_precision(spacing):
    """Particles set off at their optimal velocity, so the first step shows the forces."""
    single, double = (
        begin("optimal_velocity", noise=0.2, spacing=spacing, right_fraction=0.5, arithmetic=p)[0]
        for p in ("single", "double")
    )
    for box in (single, double):
        box.advance(1, False)
    errors = abs(np.subtract(single.particles[2:4], double.particles[2:4]))
    assert 0 < errors.max() < 1e-6


@pytest.mark.parametrize(
    ("values", "double"),
    [
        ({}, False),
        ({"noise": 0}, True),
        ({"wave_amplitude": 0.01}, True),
        ({"columns": 6000}, True),
    ],
)
def test_faint_starts_get_double_precision(values, double):
    assert model.MODEL.parameters(**values).is_double == double


def test_the_integrator_is_of_second_order():
    """Against an adaptive solver. The cutoff is long, so that the force has no step in it."""
    values = {"columns": 12, "rows": 10, "cutoff": 5.9, "noise": 0.2, "right_fraction": 0.5}
    box, _ = begin("optimal_velocity", **values)
    start, geometry = box, (*box.parameters.extent, 5.9, 1.5)

    def slope(_, state):
        x, y, *velocity = state.reshape(4, -1).copy()
        optimal = np.array(twin.optimal(x, y, start.direction, *geometry))
        return np.r_[np.ravel(velocity), 2 * (optimal - velocity).ravel()]

    first = np.r_[start.x, start.y, *twin.optimal(start.x, start.y, start.direction, *geometry)]
    exact = solve_ivp(slope, (0, 0.4), first, rtol=1e-9, atol=1e-9).y[: start.x.size, -1]
    errors = []
    for dt in (0.05, 0.025, 0.0125):
        box, _ = begin("optimal_velocity", dt=dt, **values)
        box.advance(round(0.4 / dt), False)
        errors.append(np.median(abs(box.x - exact)))
    assert errors[0] < 1e-3
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx([2, 2], abs=0.2)


@given(st.floats(0.6, 3), st.floats(0, 3), st.sampled_from([0, 1]))
def test_homogeneous_speed(spacing, desired, share):
    run = simulate(
        "optimal_velocity",
        spacing=spacing,
        desired_speed=desired,
        right_fraction=share,
        noise=0,
        warmup=7,
        steps=30,
    )
    expected = desired + 0.75 * (np.tanh(2.5 * (spacing - 1)) - 1)
    assert run.speed.item() == pytest.approx(expected, abs=1e-10)
    assert model.homogeneous_speed(spacing, desired) == pytest.approx(expected)
    assert run.flux.item() == pytest.approx(expected * 2 / (3**0.5 * spacing**2), abs=1e-9)
    assert np.isnan(run.lane_order).all()


def test_counterflow_is_mirror_symmetric():
    box, mirrored = (
        begin("optimal_velocity", right_fraction=0.3, noise=0.1, arithmetic="double")[0]
        for _ in range(2)
    )
    mirrored.particles.x[:] *= -1
    mirrored.particles.direction[:] *= -1
    mirrored.particles.goals[:] *= -1
    box.advance(100, True)
    mirrored.advance(100, True)
    np.testing.assert_allclose(box.particles.x, -mirrored.particles.x, atol=1e-9)


@pytest.mark.parametrize(
    ("values", "words"),
    [({"rows": 3}, "two cutoffs"), ({"columns": 15}, "even"), ({"cutoff": 7}, "two cutoffs")],
)
def test_boxes_that_would_be_wrong_are_refused(values, words):
    with pytest.raises(InputError, match=words):
        simulate("optimal_velocity", **values)


def test_lanes_and_blocks():
    common = {"right_fraction": 0.5, "warmup": 16000, "steps": 4000, "replicas": 3}
    assert (
        simulate("optimal_velocity", spacing=1.2, sensitivity=2, **common).lane_order > 0.5
    ).all()
    for spacing, sensitivity in ((1.24, 1), (1.04, 3)):
        assert (
            simulate("optimal_velocity", spacing=spacing, sensitivity=sensitivity, **common).speed
            < 0.45
        ).all()


def test_critical_distances():
    assert sorted({round(r, 5) for r in model.critical_distances().values()}) == [
        0.58848,
        0.93998,
        1.05523,
    ]


@pytest.mark.parametrize(
    ("r", "eq22", "eq23"), [(1.06, 1.8839, 7.3751), (1.2, 1.7214, 0.6905), (1.3, 1.3692, 0.4995)]
)
def test_critical_sensitivities(r, eq22, eq23):
    assert model.critical_sensitivity(r, "longitudinal") == pytest.approx(eq22, abs=5e-5)
    assert model.critical_sensitivity(r, "transverse") == pytest.approx(eq23, abs=5e-5)
    for letter, polarisation in (("A", "longitudinal"), ("D", "transverse")):
        one, five = model.lattice_coefficients(r)[letter][[0, 4]]
        eq20 = 2 * (1 + np.cos(0.7)) * (one - five) ** 2 / (one + five)
        assert model.critical_sensitivity(r, polarisation, 0.7) == pytest.approx(eq20)


def test_appendix_a_and_numerical_derivatives():
    r, force, s = 1.1, theory.PAPER, 3**0.5
    got, slope, ratio = model.lattice_coefficients(r), force.slope(r), force(r) / r
    assert got["A"][0] == pytest.approx(slope * (3 / 4 + 3 * s / 8) + ratio * (1 / 4 + s / 4))
    assert got["B"][4] == pytest.approx(slope * (3 / 8 - s / 4) + ratio * (-3 / 4 + s / 4))
    assert got["C"][2] == pytest.approx(ratio)
    assert got["D"][4] == pytest.approx(slope * (1 / 4 - s / 8) + ratio * (3 / 4 - s / 4))
    x, y, h = *theory.six_neighbours(r).T, 1e-6
    by_x, by_y = (
        (force.vector(x + u, y + v) - force.vector(x - u, y - v)) / (2 * h)
        for u, v in ((h, 0), (0, h))
    )
    np.testing.assert_allclose([got[k] for k in "ACBD"], [*by_x, *by_y], atol=1e-8)


def test_regions():
    spacing, sensitivity = [1.06, 1.3, 1, 0.5, 2, 1.2, 1.24, 1.04], [3, 0.5, 3, 1, 1, 2, 1, 3]
    assert "".join(model.region(spacing, sensitivity)) == "BCDDAACD"
    assert model.region(10, 1) == model.region(500, 1) == "A"


@pytest.mark.parametrize(
    ("r", "a", "rate"),
    [
        (1.06, 3, 0.0038),
        (1.3, 0.5, 0.0839),
        (1, 3, 0.2321),
        (1.24, 1, 0.0477),
        (2, 1, 0),
        (1.2, 2, 0),
    ],
)
def test_growth_rates(r, a, rate):
    assert model.max_growth_rate(r, a) == pytest.approx(rate, abs=5e-5 if rate else 0)


def test_the_full_sum_stabilises_the_dense_lattice():
    assert stability.stability_threshold(1, 5) == pytest.approx(2.07, abs=0.005)
    assert stability.stability_threshold(1.06, 5) == pytest.approx(2.01, abs=0.005)
    assert [model.max_growth_rate(r, 3, cutoff=3) for r in (1.06, 1, 1.04)] == [0, 0, 0]
